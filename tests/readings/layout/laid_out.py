"""What the tests of the layout step share. They need no meaning: a few headers are known by their words."""

from plant_logs import boiler

from bagasse.cases.case import definition_of
from bagasse.readings.layout.sources import tables_of

KNOWN = {
    "Steam": "steam.flow",
    "Stack": "stack.temperature",
    "Moisture": "fuel.moisture",
    "ไอน้ำ": "steam.flow",
    "蒸汽": "steam.flow",
    "Pára z kotle č. 1": "steam.flow",
}


class KnownWords:
    def name_of(self, text):
        return KNOWN.get(text, "")

    def is_known(self, text):
        return text in KNOWN

    def is_sample(self, text):
        return text == "Moisture"

    def may_be_read(self, header):
        return any(map(self.is_known, header))

    def keeps_tag(self, header):
        return self.may_be_read(header)


def sources_of(*files, log=""):
    return tables_of(files, KnownWords(), definition_of(boiler(log)))


def table_of(*files, log=""):
    (table,) = sources_of(*files, log=log).tables
    return table


def cells_of(table):
    """Return the cells of each column that is held, by its label."""
    return {column.label: column.cells.tolist() for column in table.columns if column.cells is not None}
