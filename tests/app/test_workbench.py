"""The workbench in Chromium, against the real server. Its numbers are checked against the command line's."""

import http.client
import importlib.util
import os
import re
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import openpyxl
import pytest
import workbench
from pytest import approx
from workbench import ready

import bagasse
from bagasse.cases import catalogue

if "BAGASSE_WHEEL" not in os.environ and not (workbench.CHROMIUM and importlib.util.find_spec("playwright")):
    reason = "the browser tests were skipped: they need Chromium and Playwright, which `bash .ci/run` installs"
    pytest.skip(reason, allow_module_level=True)
pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("browser")]
MARKUP = '<img src=x onerror="window.ran=1">{{7*7}}`${window.ran=1}`</script>'


@pytest.fixture(scope="module")
def server():
    with workbench.served("arrangement-2") as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    with workbench.chromium() as running:
        yield running


class Person:
    """At one tab."""

    def __init__(self, page, address):
        from playwright.sync_api import expect

        self.page, self.expect = page, expect
        page.set_default_timeout(60_000)
        page.goto(address)
        ready(page)

    def press(self, words, role="button"):
        self.page.get_by_role(role, name=words, exact=True).click()

    def field(self, name):
        return self.page.locator(f'[data-input="{name}"]')

    def around(self, name):
        return self.page.locator(".field", has=self.field(name))

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")

    def result(self, name):
        return self.page.locator(f'.headlines [data-result="{name}"]')

    def sees(self, name, value):
        self.expect(self.result(name)).to_have_text(f"{value:,.0f}" if value >= 1000 else f"{value:#.4g}")

    def reads(self, selector, text):
        self.expect(self.page.locator(selector).first).to_contain_text(text)

    def opens(self, act):
        with self.page.expect_navigation():
            act()
        ready(self.page)

    def download(self, words, path):
        with self.page.expect_download() as arriving:
            self.press(words)
        arriving.value.save_as(path)
        return path

    def units(self):
        return [box.get_attribute("data-unit") for box in self.page.locator(".sketch g:has(rect)").all()]


@pytest.fixture
def visit(browser, server):
    """Opens tabs. None may fail in its script, or ask for anything from elsewhere."""
    context, strays = browser.new_context(viewport={"width": 1366, "height": 768}), []
    own = ("blob:", "data:", f"http://127.0.0.1:{server.port}/")
    context.on("request", lambda request: request.url.startswith(own) or strays.append(request.url))
    context.on("weberror", lambda error: strays.append(error.error))
    yield lambda more="": Person(context.new_page(), server.address + more)
    context.close()
    assert strays == []


def solved(changes, name="arrangement-2"):
    return bagasse.solve(bagasse.load(name).set(changes))


@pytest.mark.parametrize("job", ["Test a boiler", "Design a boiler", "Rate one from its drawings"])
def test_a_few_questions_reach_a_result(visit, job):
    user = visit("&desk=start")
    user.page.get_by_text(job).click()
    user.field("steam.flow").fill("9 parsecs")
    user.reads(".questions .fault", "not a known unit of mass flow")
    assert user.page.locator(".questions input").count() < 10
    user.field("steam.flow").fill("198,416 lb/h")
    user.opens(lambda: user.field("steam.flow").press("Enter"))
    user.sees("steam.flow", 198_416)


def test_it_starts_from_a_shipped_case_or_a_file_whose_words_stay_text(visit, tmp_path):
    user = visit("&desk=start")
    user.opens(user.page.get_by_text("mill-old", exact=True).click)
    user.sees("power.export_per_cane", solved({}, "mill-old")["power.export_per_cane"])
    assert {"turbine", "process", "deaerator"} <= set(user.units())
    user.opens(lambda: user.press("Open"))
    user.field("case").set_input_files({"name": "a.toml", "mimeType": "text/plain", "buffer": b"[steam]\nflow = 80"})
    user.reads("p.fault:not(:empty)", "a.toml: line 2: The value 80 cannot be used for the steam flow")
    user.field("case").set_input_files({"name": "b.toml", "mimeType": "text/plain", "buffer": b"#" * 2**21})
    user.reads("p.fault:not(:empty)", "over the limit of 1 MB")

    text = catalogue.paths()["arrangement-2"].read_text("utf-8")
    text = re.sub("title = .*", lambda _: f"title = '{MARKUP}'", text).replace('"economizer"]', '"<i>e</i>"]')
    (path := tmp_path / "ours.toml").write_text(
        text.replace("[economizer]", '["<i>e</i>"]\ntype = "economizer"'), "utf-8"
    )
    user.opens(lambda: user.field("case").set_input_files(path))
    user.expect(user.field("title")).to_have_value(MARKUP)
    user.page.locator('[data-unit="<i>e</i>"]').click()
    user.expect(user.field("<i>e</i>.gas_out")).to_have_value("165")
    user.press("Grassmann", "tab")
    user.reads(".view svg", "<i>e</i>")
    assert user.page.evaluate("[window.ran, document.querySelectorAll('img, .sheet i, .panel i').length]") == [None, 0]


def test_the_boiler_is_seen_and_its_units_are_added_moved_and_removed(visit):
    user = visit()
    user.page.locator('[data-unit="economizer"]').press("Enter")
    user.type("economizer.gas_out", "175")
    before, after = solved({}), solved({"economizer.gas_out": 175})
    user.reads('.sketch [data-result="economizer.water_out"]', f"{after['economizer.water_out']:.4g} °C")
    user.reads('[data-change="efficiency.lhv"]', f"−{before['efficiency.lhv'] - after['efficiency.lhv']:.2f}")
    user.press("Pin as baseline")
    user.reads('[data-change="efficiency.lhv"]', "±0")

    user.press("← Earlier")
    user.expect(user.field("economizer.area")).to_be_visible()
    assert user.field("economizer.area").input_value() == f"{after['economizer.area']:.5g}"
    user.page.get_by_label("Add a unit").select_option("dryer")
    user.expect(user.field("dryer.volume")).to_be_visible()
    assert user.units()[2:] == ["economizer", "air_heater", "dryer", "chimney"]
    user.press("Remove")
    user.expect(user.page.locator('[data-unit="dryer"]')).to_have_count(0)
    tabs = {
        "Losses": "Flue gas loss",
        "Sankey": "Heat on the HHV",
        "Grassmann": "Destroyed in",
        "Temperatures": "Surfaces",
    }
    for tab, words in tabs.items():
        user.press(tab, "tab")
        user.reads(".view", words)


def test_a_value_is_typed_slid_swapped_refused_and_undone(visit):
    user = visit()
    user.field("steam.flow").fill("")
    user.field("steam.flow").press_sequentially("180 t/h")
    user.field("steam.flow").press("Enter")
    user.sees("steam.flow", 180)
    user.expect(user.field("steam.flow")).to_have_value("180")
    user.around("fuel.moisture").get_by_role("slider").press("ArrowLeft")
    user.expect(user.field("fuel.moisture")).to_have_value("49")
    good = solved({"steam.flow": "180 t/h", "fuel.moisture": 49})
    user.sees("fuel.flow", good.to("fuel.flow", "t/h"))

    for text, why in (("hot", "Write a finite number"), ("200", "below the boiling point")):
        user.field("steam.temperature").fill(text)
        user.expect(user.around("steam.temperature")).to_contain_text(why)
        user.reads(".banner", "stale")
        user.sees("efficiency.lhv", good["efficiency.lhv"])
    user.page.keyboard.press("Control+z")
    user.expect(user.field("steam.temperature")).to_have_value("500")
    user.expect(user.field("steam.temperature")).to_be_focused()
    user.expect(user.page.locator(".banner")).to_be_hidden()

    user.page.locator('[data-swap="economizer.area"]').click()
    user.expect(user.around("economizer.area").locator(".origin")).to_have_text("given")
    user.sees("stack.temperature", 165)
    user.type("economizer.area", "2000")
    at_reference = {"economizer.area": 2000, "economizer.reference_gas_flow": f"{good['economizer.gas_flow']} kg/s"}
    smaller = solved({"steam.flow": "180 t/h", "fuel.moisture": 49} | at_reference)
    for words, stack in (("Undo", 165), ("Redo", smaller["stack.temperature"])):
        user.expect(user.result("stack.temperature")).not_to_have_text(f"{stack:#.4g}")
        user.press(words)
        user.sees("stack.temperature", stack)
    user.field("units").select_option("us")
    user.sees("steam.temperature", 932)
    user.expect(user.field("steam.temperature")).to_have_value("932")
    user.page.locator('[data-unit="economizer"]').click()
    user.expect(user.field("economizer.u")).to_have_count(0)
    user.page.locator(".fold").click()
    origins = [user.around(f"economizer.{key}").locator(".origin").inner_text() for key in ("area", "u")]
    assert origins == ["given", "solved"]  # it follows the flow
    user.page.locator(".fold").click()
    user.expect(user.field("economizer.u")).to_have_count(0)
    user.page.get_by_label("Give any other value").select_option("economizer.approach")
    user.expect(user.field("economizer.approach")).to_be_focused()
    user.page.locator('[data-swap="economizer.rows"]').click()
    user.type("economizer.rows", "50")
    user.expect(user.around("economizer.tube_diameter").locator(".origin")).to_have_text("needed")


def test_it_sweeps_compares_and_sizes(visit, tmp_path):
    user = visit()
    user.press("Sweep", "tab")
    user.field("sweep.second").select_option("air.excess")
    user.field("sweep.second.points").fill("3")
    user.press("Run the sweep")
    user.reads(".answer", "75 of 75 points solved")
    user.reads(".answer svg", "Fuel moisture [%]")
    assert len(user.download("Download table", tmp_path / "rows.csv").read_text("utf-8").splitlines()) == 76
    user.press("Compare", "tab")
    user.press("arrangement-4")
    user.press("Compare them")
    user.reads(".answer table", f"{solved({}, 'arrangement-4')['efficiency.lhv']:.4g}")
    user.press("Size", "tab")
    user.press("Size the boiler")
    user.press("Go on with the sized boiler")
    user.expect(user.field("economizer.area")).to_be_visible()
    user.sees("stack.temperature", 165)


def test_a_search_holds_up_no_page_and_is_cancelled_and_an_optimum_is_taken(visit):
    user, other = visit(), visit()
    user.press("Optimise", "tab")
    user.press("Find the optimum")
    user.type("optimize.hours", "4000")
    user.type("optimize.fuel_price", "12")
    user.expect(user.result("cost.total")).to_be_visible()
    user.press("Search every order of units")
    user.reads(".progress", " of ")
    other.type("fuel.moisture", "47")
    other.sees("efficiency.lhv", solved({"fuel.moisture": 47})["efficiency.lhv"])
    user.page.reload()
    ready(user.page)
    user.press("Cancel")
    user.reads(".runner", "Cancelled")
    user.press("Find the optimum")
    user.press("Go on with this design")
    best = bagasse.optimize(bagasse.load("arrangement-2").set({"optimize.hours": 4000, "optimize.fuel_price": 12}))
    user.sees("stack.temperature", best["stack.temperature"])


def test_a_log_is_mapped_evaluated_and_calibrated(visit, tmp_path):
    _, _, *rows = catalogue.logs()["simulated-season"].read_text("utf-8").splitlines()
    headers = "Time,Main steam FT-1 (t/h),air.temperature [°C],<b>T4</b>,T5,Gas exit TT-9 (°C),O2 (%),CO ppm,Moisture %"
    (log := tmp_path / "june.csv").write_text("\n".join([headers, *rows[:60]]), "utf-8")
    user = visit()
    user.press("Log", "tab")
    user.field("log").set_input_files(log)
    column = lambda header: user.page.locator(f'[data-column="{header}"]')  # noqa: E731
    user.expect(column("Main steam FT-1 (t/h)")).to_have_value("steam.flow")
    user.expect(column("<b>T4</b>")).to_have_value("")
    column("air.temperature [°C]").select_option("")
    column("T5").select_option("air_heater.gas_out")
    user.reads("table.columns", "Type the unit")
    user.expect(user.page.get_by_label("Unit of T5")).to_have_value("")
    user.page.get_by_label("Unit of T5").fill("°C")
    user.expect(user.page.locator("table.columns")).not_to_contain_text("Type the unit")
    user.press("Evaluate")
    user.reads(".answer", "Flue gas loss")
    user.reads(".answer svg", "Efficiency on LHV")
    table = bagasse.evaluate_log(bagasse.load(user.download("Download the case", tmp_path / "case.toml")), log)
    assert ("air_heater.gas_out" in table, "air.temperature" in table) == (True, False)
    user.reads(".answer .cards", f"{table.attrs['period']['mean']['efficiency.lhv']:.4g}")
    user.press("Air heater heat transfer coefficient")
    user.press("Air heater gas outlet temperature")
    user.press("Calibrate")
    user.press("Go on with the fitted case")
    user.page.locator('[data-unit="air_heater"]').click()
    user.expect(user.around("air_heater.u").locator(".origin")).to_have_text("given")


def test_work_outlives_a_reload_and_a_lost_connection_and_leaves_as_files(visit, tmp_path, cli):
    user = visit()
    user.type("fuel.moisture", "46")
    user.sees("fuel.flow", solved({"fuel.moisture": 46})["fuel.flow"])
    user.page.reload()
    ready(user.page)
    user.page.evaluate("window.socket.disconnect()")
    user.type("air.excess", "45")
    user.page.evaluate("window.socket.connect()")
    expected = solved({"fuel.moisture": 46, "air.excess": 45})
    user.sees("fuel.flow", expected["fuel.flow"])
    assert cli("run", user.download("Download the case", tmp_path / "case.toml"), "--json").json["values"] == approx(
        expected.values
    )
    page = user.download("Download the report", tmp_path / "report.html").read_text("utf-8")
    assert f"efficiency is {expected['efficiency.lhv']:.1f} %" in page
    book = openpyxl.load_workbook(user.download("Download the workbook", tmp_path / "book.xlsx"))
    assert {row[0]: row[1] for row in book["All results"].values}["fuel.flow"] == approx(expected["fuel.flow"])
    user.page.wait_for_function("localStorage.getItem('bagasse case')?.includes('45 %')")
    visit("&desk=start").reads(".start", "2 changes")


@pytest.mark.parametrize("size", [(1366, 768), (1024, 768), (768, 1024)])
def test_nothing_is_cut_off_and_every_input_is_named(visit, size):
    page = visit().page
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    boxes = "[...document.querySelectorAll('html, .bar, .top, .card, .panel, .field, .tabs')]"
    spills = f"{boxes}.filter(e => e.scrollWidth > e.clientWidth + 1)"
    assert page.evaluate(spills + ".map(e => e.className)") == []
    assert page.locator("input:not([data-input]), input:not([aria-label]), select:not([aria-label])").count() == 0


def status(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request(method, path, headers={name.replace("_", "-"): text for name, text in headers.items()})
    try:
        return connection.getresponse().status
    finally:
        connection.close()


def test_nothing_answers_without_the_token_or_to_a_stranger(server):
    token = urlsplit(server.address).query
    cookie, polling = (
        token.replace("token", f"bagasse_{server.port}"),
        "/_nicegui_ws/socket.io/?EIO=4&transport=polling",
    )
    upgrade = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec_WebSocket_Version": "13",
        "Sec_WebSocket_Key": "A" * 22 + "==",
    }
    for path, more, good in (
        ("/?", {}, 200),
        (polling, {}, 200),
        (polling.replace("polling", "websocket"), upgrade, 101),
    ):
        assert [status(server, f"{path}&{token}", **more), status(server, path, Cookie=cookie, **more)] == [good] * 2
        assert [status(server, each, **more) for each in (path, f"{path}&token=", f"{path}&{token[:-1]}")] == [403] * 3
        for stranger in ({"Host": "example.test"}, {"Origin": "http://example.test"}, {"Origin": "http://127.0.0.1:1"}):
            assert status(server, f"{path}&{token}", Cookie=cookie, **more, **stranger) == 403
    assert status(server, "/", Cookie=cookie, Sec_Fetch_Site="same-site") == 403
    assert status(server, "/upload", "POST") == 403
    assert status(server, f"/upload?{token}", "POST", Content_Length=str(101 * 2**20)) == 413


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_it_listens_on_the_loopback_address_alone(server):
    lines = (line.split() for kind in Path("/proc/net").glob("tcp*") for line in kind.read_text().splitlines()[1:])
    assert [line[1] for line in lines if line[3] == "0A" and line[1].endswith(f":{server.port:04X}")] == [
        f"0100007F:{server.port:04X}"
    ]


def test_a_port_in_use_gets_a_clear_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = subprocess.run(workbench.command("--port", port), capture_output=True, text=True, timeout=60)
    assert (ran.returncode, ran.stdout, ran.stderr.startswith(f"error: Port {port} is in use.")) == (2, "", True)
