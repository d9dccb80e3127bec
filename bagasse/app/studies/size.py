"""The study that sizes a design."""

from bagasse.app import jobs
from bagasse.app.studies.study import Study
from bagasse.app.widgets import button, tag


class SizeStudy(Study):
    def build(self) -> None:
        tag(
            "p",
            "",
            "Find the surfaces that this design needs. Given by those, the same boiler can be tried at any load.",
        )
        button("Size the boiler", lambda: self.runners[0].start(jobs.size), "primary")
        self.runner("size", "Go on with the sized boiler")
