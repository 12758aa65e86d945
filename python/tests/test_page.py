"""The page of an assessment, in a real browser. These tests need chromium on the PATH."""

import csv
import random
import shutil
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import Browser, Page, expect, sync_playwright

import priormap

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
ODD = ["</script><script>window.hacked=1</script>", "<b>bold</b>", "=1+1", 'a "quoted", name']
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on the PATH")


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture(scope="module")
def assessed() -> priormap.Assessment:
    graph = nx.relabel_nodes(
        nx.les_miserables_graph(), dict(zip(["Valjean", "Javert", "Cosette", "Marius"], ODD, strict=True))
    )
    return priormap.assess(graph, labels={node: f"<i>{len(node) % 3}" for node in graph}, repetitions=2)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """It must have made no request, and met no error."""
    page, faults = browser.new_page(), list[object]()
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: None if request.url.startswith(("blob:", "data:")) else faults.append(request))
    yield page
    assert not faults and page.evaluate("window.hacked") is None
    page.close()


def find(page: Page, name: str) -> None:
    page.locator("input[type=search]").fill(name)
    page.keyboard.press("Enter")


def test_a_node_is_found_and_its_name_stays_text(page: Page, assessed: priormap.Assessment, tmp_path: Path) -> None:
    page.set_content(assessed.html)
    for name in ODD:
        find(page, name)
        expect(page.locator("#panel h3")).to_have_text(name)
        expect(page.locator("#panel")).to_contain_text(f"module {assessed.found.modules[name]}, support")
    assert page.locator("body i").count() == page.locator("b:text-is('bold')").count() == 0
    with page.expect_download() as saving:
        page.get_by_text("Save as SVG").click()
    assert ODD[-1] in ElementTree.parse(saving.value.path()).getroot().itertext()
    find(page, "nobody")
    expect(page.locator("#panel")).to_contain_text("No node has")


def test_a_module_is_lit_listed_and_saved_by_keyboard(page: Page, assessed: priormap.Assessment) -> None:
    page.set_content(assessed.html)
    module = assessed.found.modules["=1+1"]
    members = assessed.found.communities[module - 1]
    page.locator(f"tr[data-module='{module}'] button:visible").first.press("Enter")
    assert set(page.locator("#panel li").all_text_contents()) == members
    expect(page.locator("#picture circle[opacity='1']")).to_have_count(len(members))
    with page.expect_download() as saving:
        page.get_by_text("Save members as CSV").press("Enter")
    with saving.value.path().open(encoding="utf-8") as file:
        assert {row["node"] for row in csv.DictReader(file)} == members - {"=1+1"} | {"'=1+1"}
    view = page.locator("#picture").get_attribute("viewBox")
    page.locator("#picture").press("+")
    assert page.locator("#picture").get_attribute("viewBox") != view


def test_pointing_scales_colours_and_a_phone(page: Page, assessed: priormap.Assessment) -> None:
    page.set_content(assessed.html)
    page.locator("#picture circle").last.hover()
    expect(page.locator("#tip")).to_contain_text("neighbours: ")
    assert assessed.found.scales and len(assessed.found.scales) > 1
    for scale in assessed.found.scales:
        page.locator("#scale").select_option(scale["scale"])
        expect(page.locator("[data-scale]:visible table").first.locator("button")).to_have_count(scale["modules"])
    page.locator("#colour").select_option("label")
    assert len({mark.get_attribute("fill") for mark in page.locator("#picture circle").all()}) == 3
    page.set_viewport_size({"width": 360, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_large_network_opens_one_module(page: Page) -> None:
    large = priormap.assess(nx.ring_of_cliques(310, 10), repetitions=2, resamples=4)
    page.set_content(large.html)
    expect(page.locator("#picture circle")).to_have_count(min(200, large.found.module_count))
    find(page, "3099")
    expect(page.locator("#key")).to_contain_text(f"The nodes of module {large.found.modules[3099]}.")


def lonely_marks(page: Page) -> int:
    """The marks at which no line ends."""
    script = """() => {
        const ends = new Set(document.querySelector("#picture path").getAttribute("d").split(/[ML]/));
        const marks = [...document.querySelectorAll("#picture circle[transform]")];
        const places = marks.map((mark) => mark.getAttribute("transform"));
        return places.filter((place) => !ends.has(place.slice("translate(".length, -1))).length;
    }"""
    return int(page.evaluate(script))


def test_a_large_module_keeps_links_for_every_node_and_says_what_it_lacks(page: Page) -> None:
    # In each module, the hubs come last in the file, and the others have 2,500 links among them.
    graph = nx.disjoint_union_all([nx.barabasi_albert_graph(1600, 12, seed=seed) for seed in range(2)])
    graph = nx.relabel_nodes(graph, {node: 3199 - node for node in graph})
    graph.add_edges_from([(0, 1600), *[(3199, node) for node in range(1600, 2300)]])
    labels = {node: f"kind {node % 30}" for node in graph}
    page.set_content(priormap.assess(graph, truth=labels, quick=True, resamples=2, modules=2).html)
    texts = page.locator("#picture text").all_text_contents()
    assert "1: 3199" in texts and "1" not in texts
    find(page, "3199")
    expect(page.locator("#key")).to_contain_text("Of the 1600 nodes, 50")
    expect(page.locator("#key")).to_contain_text("links among these, 2000 are drawn")
    assert lonely_marks(page) == 0
    while page.get_by_text("Show more of the other").count():
        page.get_by_text("Show more of the other").press("Enter")
    expect(page.locator("#panel li")).to_have_count(graph.degree[3199])

    page.locator("#colour").select_option("known group")
    with page.expect_download() as saving:
        page.get_by_text("Save as SVG").click()
    saved = "|".join(ElementTree.parse(saving.value.path()).getroot().itertext())
    assert all(label in saved for label in labels.values()) and "2000 are drawn" in saved
    page.locator("#key").get_by_text("and 10 more").click()
    expect(page.locator("#key b", has_text="●")).to_have_count(30)


def test_a_dense_picture_names_its_leaders_and_leaves_no_node_alone(page: Page) -> None:
    graph = nx.planted_partition_graph(3, 80, 0.7, 0.02, seed=1)
    nx.set_edge_attributes(graph, 9, "weight")
    graph.add_weighted_edges_from((1000 + node, node, 1) for node in range(20))
    found = priormap.assess(graph, quick=True, resamples=2)
    page.set_content(found.html)
    expect(page.locator("#key")).to_contain_text("6000 are drawn")
    assert lonely_marks(page) == 0
    leader = found.modules.top_node[0]
    assert leader in page.locator("#picture text").all_text_contents()
    assert leader in [text.strip() for text in page.locator("#still text").all_text_contents()]


def test_the_page_agrees_with_the_tables_on_a_continuum_and_on_chance(page: Page) -> None:
    ring = priormap.assess(nx.watts_strogatz_graph(200, 20, 0, seed=1), quick=True)
    page.set_content(ring.html)
    assert ring.verdict == "continuum" and "no module is supported" in page.inner_text("body")
    table = page.locator("[data-scale]:visible table").first
    assert table.locator("th").all_text_contents()[1:3] == ["Support", "Supported"]
    rows = ring.modules.query("method == 'auto'")
    assert table.locator("td:nth-child(3)").all_text_contents() == ["no"] * len(rows) and not rows.supported.any()
    shown = [float(text) for text in table.locator("td:nth-child(2)").all_text_contents()]
    assert shown == pytest.approx(list(rows.support), abs=0.01)

    pairs = random.Random(1).sample([(a, b) for a in range(150) for b in range(a)], 600)
    other = page.context.browser.new_page() if page.context.browser else page
    other.set_content(priormap.assess(pairs, quick=True).html)
    expect(other.locator("#key")).to_contain_text("No modules were found.")
    assert "table below" not in other.inner_text("body")


def test_a_phone_a_keyboard_and_a_wheel(page: Page, assessed: priormap.Assessment) -> None:
    page.set_viewport_size({"width": 360, "height": 640})
    page.set_content(assessed.html)
    for title in ["Support", "Supported", "Stands apart"]:
        box = page.locator("[data-scale]:visible th", has_text=title).first.bounding_box()
        assert box and box["x"] + box["width"] <= 360
    page.locator("tr[data-module='1'] button:visible").first.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#panel h3")).to_have_text("Module 2")
    expect(page.locator("#panel li button[tabindex='0']")).to_have_count(1)
    page.locator("#panel li button").first.press("ArrowRight")
    expect(page.locator("#panel li button").nth(1)).to_be_focused()

    page.locator("#picture").hover()
    view, top = page.locator("#picture").get_attribute("viewBox"), page.evaluate("scrollY")
    page.mouse.wheel(0, -40)
    page.wait_for_function(f"scrollY < {top}")
    assert page.locator("#picture").get_attribute("viewBox") == view

    names = set()
    for scale in assessed.found.scales or []:
        page.locator("#scale").select_option(scale["scale"])
        page.locator("tr[data-module='1'] button:visible").first.press("Enter")
        for text in ["Save as SVG", "Save members as CSV"]:
            with page.expect_download() as saving:
                page.get_by_text(text).click()
            assert saving.value.suggested_filename not in names
            names.add(saving.value.suggested_filename)
    assert len(names) > 2


def test_focus_does_not_hide_under_a_header(page: Page) -> None:
    page.set_content(priormap.assess(nx.ring_of_cliques(60, 6), quick=True, resamples=2, modules=60).html)
    table = page.locator("[data-scale]:visible table").first
    table.locator("button").last.focus()
    for _ in range(40):
        page.keyboard.press("Shift+Tab")
        focus, header = page.locator(":focus").bounding_box(), table.locator("th").first.bounding_box()
        assert focus and header and focus["y"] >= header["y"] + header["height"] - 1


def test_blocks_are_offered_beside_the_scales(page: Page) -> None:
    chances = [[0.4 if a == b ^ 1 else 0.005 for a in range(4)] for b in range(4)]
    both = priormap.assess(nx.stochastic_block_model([30] * 4, chances, seed=1), repetitions=2, resamples=10)
    page.set_content(both.html)
    find(page, "0")
    page.get_by_text("Show module").click()
    expect(page.locator("#panel")).to_contain_text("It is supported. It stands apart.")
    page.locator("#scale").select_option("blocks")
    expect(page.locator("[data-scale]:visible table").first.locator("button")).to_have_count(4)
    assert len({mark.get_attribute("fill") for mark in page.locator("#picture circle").all()}) == 4


def test_the_picture_is_there_without_javascript(browser: Browser, assessed: priormap.Assessment) -> None:
    page = browser.new_context(java_script_enabled=False).new_page()
    page.set_content(assessed.html)
    assert page.locator("#still svg").is_visible() and not page.locator("#explorer").is_visible()
    assert page.get_by_text("Modules against the labels").first.is_visible()


def test_a_node_is_followed_through_the_layers(page: Page) -> None:
    table = pd.read_csv(Path(__file__).parents[2] / "experiments/datasets/clubs/seasons.csv")
    found = priormap.layers(table.replace({"p07": ODD[0], "p08": "García", "p09": "20"}), weight="meetings")
    page.set_content(found.html)
    find(page, ODD[0])
    expect(page.locator("#panel h3")).to_have_text(ODD[0])
    path = [str(found.modules[year][ODD[0]]) for year in found.layers]
    expect(page.locator("#panel td:nth-child(2)")).to_have_text(path)
    expect(page.locator("#panel td:nth-child(4)")).to_have_text(["", "", "yes", "", "", ""])

    # Each dot of its trail lies on a block of its module.
    dots = [dot.bounding_box() for dot in page.locator("#trail circle").all()]
    for dot, module, year in zip(dots, path, found.layers, strict=True):
        assert dot
        page.mouse.click(dot["x"] + dot["width"] / 2, dot["y"] + dot["height"] / 2)
        expect(page.locator("#panel h3")).to_contain_text(f"Module {module} in layer {year}:")
    page.locator("#panel button", has_text=ODD[0]).click()
    expect(page.locator("#trail circle")).to_have_count(6)

    find(page, "garcia")
    expect(page.locator("#panel h3")).to_have_text("García")
    find(page, "2")
    expect(page.locator("#panel")).to_have_text("No node is called “2”.")
