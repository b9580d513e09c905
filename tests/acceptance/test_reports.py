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
    assert "nan" not in page.content().replace("nance", "")
    assert show("saved.html").locator(".verdict, .figures").all_inner_texts() == opening
    assert show("direct.svg").locator("text").count() > 10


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


def test_a_sweep_has_summary_plots(show):
    run("ninefold sweep examples/plans/asil-goals.yaml -o sweep.html")
    assert show("sweep.html").locator(".chart").count() == 3
