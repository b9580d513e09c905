import json
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from product import ANALYSES, run

HOSTILE = "</title></script><img src=x onerror=alert(1)>&\"'制動"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def show(browser):
    """Opens a file. The test fails on a console message, a dialog or a request for anything else."""
    context = browser.new_context(offline=True)
    page = context.new_page()
    events = []
    for kind in ("console", "pageerror", "dialog"):
        page.on(kind, lambda event: events.append(event))
    page.on("request", lambda request: request.is_navigation_request() or events.append(request.url))

    def open_file(name):
        page.goto(Path(name).resolve().as_uri())
        assert page.locator("parsererror, img").count() == 0
        return page

    yield open_file
    context.close()
    assert events == []


@pytest.mark.parametrize("kind", ANALYSES)
def test_each_analysis_reports_directly_and_from_its_saved_result(kind, show):
    line = ANALYSES[kind]
    for output in ("direct.html", "direct.svg", "saved.json"):
        run(f"ninefold {line} -o {output}")
    run(f"ninefold report {line.split()[1]} saved.json -o saved.html")
    page = show("direct.html")
    opening = page.locator(".verdict, .figures").all_inner_texts()
    assert opening[0].startswith("✓")
    for part in ("Assumptions", "Model SHA-256", "Version", f"ninefold {line}"):
        assert part in page.inner_text(".basis")
    assert page.locator("section svg").count() > 0
    if not kind.startswith(("simulate", "periodic", "fpga", "asil-front")):
        headings = page.locator("h2").all_text_contents()
        assert {"What runs where", "The platform"} <= set(headings)
        assert ("The task graph" in headings) == (kind != "asil")
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.set_viewport_size({"width": 720, "height": 1000})
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") == 720
    page.emulate_media(media="screen")
    assert "nan" not in page.content().replace("nance", "")
    assert show("saved.html").locator(".verdict, .figures").all_inner_texts() == opening
    trusted = "as it stands" if kind.startswith(("safety", "simulate")) else "of other designs"
    assert (trusted in page.inner_text(".basis")) != kind.startswith("periodic")
    assert trusted not in Path("direct.html").read_text()
    assert show("direct.svg").locator("text").count() > 10


@pytest.mark.parametrize("goal", ["1e-10", "10FIT", "1e-3"])
def test_a_phone_shows_the_whole_gauge_and_breaks_no_number(goal, show):
    run(f"ninefold schedule examples/vehicle.yaml --tolerate 1 --max-failure-per-hour {goal} --effort 0.1 -o a.html")
    page = show("a.html")
    broken = """verdict => {
      const nodes = document.createTreeWalker(verdict, NodeFilter.SHOW_TEXT), range = new Range(), found = [];
      while (nodes.nextNode())
        for (const number of nodes.currentNode.data.matchAll(/\\de-\\d+|\\d (FIT|ms)/g)) {
          range.setStart(nodes.currentNode, number.index);
          range.setEnd(nodes.currentNode, number.index + number[0].length);
          found.push(range.getClientRects().length > 1);
        }
      return found;
    }"""
    for width in range(360, 440, 4):
        page.set_viewport_size({"width": width, "height": 700})
        assert set(page.locator(".verdict").evaluate(broken)) == {False}
    page.set_viewport_size({"width": 360, "height": 700})
    boxes = [text.bounding_box() for text in page.locator("section", has_text="against the goal").locator("text").all()]
    assert len(boxes) > 8
    assert all(box["x"] >= 14 and box["x"] + box["width"] <= 346 for box in boxes)


def test_choosing_a_point_shows_its_schedule(show):
    run(f"ninefold {ANALYSES['pareto']} -o curve.html")
    page = show("curve.html")
    assert "BSH" in page.locator(".chart").first.text_content()
    for point in (page.locator(".pick").first, page.locator(".pick").last):
        point.click()
        makespan = point.text_content().split(", ")[1]
        assert (
            page.locator("section[data-choice]:visible h2").first.inner_text().startswith(f"Schedule of {makespan} ms")
        )
        assert page.locator(".rows:visible").count() == 1


def test_pointing_at_a_task_lights_up_its_replicas_and_transfers(show):
    saved = json.loads(run(f"ninefold {ANALYSES['schedule']} --json").stdout)
    run(f"ninefold {ANALYSES['schedule']} -o schedule.html")
    page = show("schedule.html")
    task = "vehicle_state"
    page.locator("svg.bar", has_text=task).first.locator("rect").hover()
    lit = page.locator(".bar").evaluate_all("bars => bars.filter(b => getComputedStyle(b).opacity == 1).length")
    replicas = [one for one in saved["replicas"] if one["task"] == task]
    hops = [hop for one in saved["transfers"] if task in (one["from"], one["to"]) for hop in one["hops"]]
    assert lit == len(replicas) + len(hops) < page.locator(".bar").count()


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("schedule", "pedal"),
        ("pareto", "pedal"),
        ("asil", "n1"),
        ("fpga", "t1"),
        ("availability", "Video"),
        ("periodic", "t1"),
    ],
)
def test_hostile_names_stay_text(kind, name, show):
    command, path, flags = (ANALYSES[kind] + " ").split(" ", 2)
    text = run(f"ninefold convert {path} --json").stdout
    Path("model.json").write_text(
        json.dumps(json.loads(text.replace(f'"{name}"', json.dumps(HOSTILE))) | {"name": HOSTILE})
    )
    for output in ("report.html", "report.svg"):
        run(f"ninefold {command} model.json {flags} -o {output}")
        assert any(HOSTILE in bar for bar in show(output).locator(".bar").all_text_contents())


def test_two_thousand_tasks_can_be_zoomed(show):
    run("ninefold generate schedule --tasks 2000 --processors 8 -o large.json")
    run("ninefold schedule large.json --method bsh --max-failure-rate 1e-5 -o large.html")
    page = show("large.html")
    bar = page.locator("svg.bar").first
    narrow = bar.locator("rect").bounding_box()["width"]
    page.locator(".zoom input").fill("8")
    assert bar.locator("rect").bounding_box()["width"] > max(20, 10 * narrow)
    assert bar.locator("text").is_visible()
    page.locator(".filter").first.fill("t1999")
    assert page.locator(".long").first.locator("tbody tr:visible").count() == 1


def test_the_periodic_chart_shows_the_task_that_misses(show):
    """The processor is overloaded, so there is no timeline; and the task is the last of many."""
    rows = "".join(f"t{i},1,100\n" for i in range(40))
    Path("tasks.csv").write_text(f"name,wcet,period\n{rows}straggler,700,1000\n")
    run("ninefold periodic tasks.csv -o late.html", 1)
    page = show("late.html")
    marked = [text for text in page.locator("svg text").all_text_contents() if "✗" in text]
    assert [text.partition(":")[0] for text in marked] == ["✗ straggler"]
    assert page.locator("tr.missed td").first.inner_text() == "straggler"


def test_the_cheapest_allocation_does_not_pass_for_one_that_meets_the_goal(show):
    done = run("ninefold asil examples/asil-six-tasks.yaml --reliability 0.99 --method mdc -o mdc.html")
    assert "misses it" in done.stderr
    assert "no failure goal, and its reliability is 0.656" in show("mdc.html").inner_text(".verdict")


def test_two_results_stand_side_by_side(show):
    run("ninefold safety examples/vehicle.yaml --placement examples/vehicle.naive.csv -o first.json")
    run("ninefold safety examples/steer.yaml examples/steer.lanes.json -o second.json")
    line = "ninefold report examples/vehicle.yaml first.json second.json"
    assert "second.json" in run(line, 2).stderr
    for output in ("both.svg", "both.html"):
        run(f"{line} --other-model examples/steer.yaml -o {output}", 1)
        page = show(output)
    assert [verdict[0] for verdict in page.locator(".verdict").all_inner_texts()] == ["✗", "✓"]
    assert page.locator(".differs td").all_inner_texts()[:2] == ["rear_a, flexray, supply_a and supply_b", "none"]
    left, right = (side.bounding_box() for side in page.locator("article").all())
    assert left["y"] == right["y"] and left["x"] + left["width"] < right["x"]


def test_two_schedules_fit_side_by_side_on_a_laptop(show):
    run("ninefold report examples/steer.yaml examples/steer.lanes.json examples/steer.broadcast.json -o both.html")
    page = show("both.html")
    page.set_viewport_size({"width": 1200, "height": 800})
    assert page.locator(".scroll").evaluate_all("all => all.map(one => one.scrollWidth - one.clientWidth)") == [0, 0]


def test_a_sweep_has_summary_plots(show):
    run("ninefold sweep examples/plans/asil-goals.yaml -o sweep.html")
    assert show("sweep.html").locator(".chart").count() == 3
