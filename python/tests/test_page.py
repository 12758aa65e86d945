"""The pages of an assessment and of layers, in a real browser. These tests need chromium on the PATH."""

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


def saved_svg(page: Page) -> str:
    with page.expect_download() as saving:
        page.get_by_text("Save as SVG").click()
    return saving.value.path().read_text(encoding="utf-8")


# For a picture's frame: the marks whose centres are inside it, the texts that cross it, and the widest gap in pixels
# between a name and its node.
GEOMETRY = """(picture) => {
    const [frame, toScreen] = [picture.getBoundingClientRect(), picture.getScreenCTM()];
    if (picture.ownerSVGElement) {
        const { x, y } = picture.ownerSVGElement.getBoundingClientRect();
        Object.assign(frame, { x, y, width: picture.width.baseVal.value, height: picture.height.baseVal.value });
    }
    const rim = picture.clientLeft;
    const has = (x, y) => Math.min(x - frame.left, frame.right - x, y - frame.top, frame.bottom - y) >= rim;
    const boxes = (selector) => [...picture.querySelectorAll(selector)].map((own) => own.getBoundingClientRect());
    const marks = boxes("circle[transform]");
    const gap = (a, b) => Math.hypot(
        Math.max(a.left - b.right, b.left - a.right, 0), Math.max(a.top - b.bottom, b.top - a.bottom, 0));
    const gaps = [...picture.querySelectorAll("text:not([font-weight])")].map((text) =>
        gap(text.getBoundingClientRect(), marks[Number(text.textContent.match(/[0-9]+/))]));
    return {
        inside: marks.filter((box) => has(box.x + box.width / 2, box.y + box.height / 2)).length,
        cut: boxes("text").filter((box) => !has(box.left, box.top + 3) || !has(box.right, box.bottom - 3)).length,
        gap: Math.max(...gaps),
    };
}"""


@pytest.mark.parametrize("width", [1280, 360])
def test_names_stay_beside_their_nodes_and_a_saved_view_is_whole(page: Page, width: int) -> None:
    graph = nx.planted_partition_graph(4, 15, 0.5, 0.03, seed=1)
    graph = nx.relabel_nodes(
        graph, {node: f"{node:02} {'illi' if node % 2 else 'WMW'} little village" for node in graph}
    )
    page.set_viewport_size({"width": width, "height": 800})
    page.set_content(priormap.assess(graph, quick=True, resamples=2).html)
    other = page.context.browser.new_page() if page.context.browser else page
    for name in list(graph)[::6]:
        find(page, name)
        for key in ["+", "ArrowLeft"]:
            page.locator("#picture").press(key)
        shown = page.locator("#picture").evaluate(GEOMETRY)
        assert shown["cut"] == 0 and shown["gap"] < 8
        other.set_content(saved_svg(page))
        saved = other.locator("svg svg").evaluate(GEOMETRY)
        assert saved["cut"] == 0 and saved["inside"] == shown["inside"]


def test_a_food_web_has_arrows_blocks_and_no_affinity_without_a_link(page: Page) -> None:
    chances = [[0.35 if b == a + 1 else 0 for b in range(4)] for a in range(4)]
    web = nx.stochastic_block_model([40, 30, 20, 6], chances, directed=True, seed=1)
    found = priormap.assess(nx.DiGraph(web.edges), quick=True, resamples=4)
    assert found.verdict == "roles" and found.affinities is not None
    unlinked = found.affinities.query("share == 0")
    assert len(unlinked) > 4 and (unlinked.observed == 0).all() and (unlinked.affinity > 0).all()
    page.set_content(found.html)
    cells = page.locator("figure", has_text="Grey cells").locator("text").all_text_contents()
    assert [text.strip() for text in cells[: len(found.affinities)]].count("0") == len(unlinked)

    assert (page.locator("#picture .arrows").first.get_attribute("d") or "").count("Z") == web.number_of_edges()
    find(page, "50")
    lists = [{int(text) for text in own.locator("li").all_text_contents()} for own in page.locator("#panel ul").all()]
    assert lists == [set(web.successors(50)), set(web.predecessors(50))]
    expect(page.locator("#panel")).to_contain_text(f"{web.out_degree[50]} out-neighbours")
    page.get_by_text("Show block").click()
    assert "module" not in page.inner_text("#explorer").lower() + (page.text_content("#still svg") or "")


def test_a_large_network_colours_a_module_by_its_most_frequent_label(page: Page) -> None:
    graph = nx.ring_of_cliques(310, 10)
    # The two nodes that join the cliques have the most flow.
    truth = {node: "top" if graph.degree[node] > 9 else "ab"[node // 1550] for node in graph}
    page.set_content(priormap.assess(graph, truth=truth, quick=True, resamples=2).html)
    page.locator("#colour").select_option("known group")
    swatches = page.locator("#key b").evaluate_all("all => all.map((own) => own.style.color)")
    fills = page.locator("#picture circle").evaluate_all("all => all.map((own) => getComputedStyle(own).fill)")
    listed = page.locator("[data-scale]:visible table").first.locator("td:last-child").all_text_contents()
    assert fills == [swatches["ab".index(text[0])] for text in listed]


def layered(names: dict[str, str]) -> priormap.LayerModules:
    table = pd.read_csv(Path(__file__).parents[2] / "experiments/datasets/clubs/seasons.csv")
    return priormap.layers(table.replace(names), weight="meetings")


def test_both_pages_have_one_search_whose_answer_a_phone_shows(page: Page) -> None:
    names = {"p01": "Jon-Snow", "p02": "Søren", "p03": "Jon_Arryn", "p04": "Łukasz Straße", "p05": "1.0"}
    table = pd.read_csv(Path(__file__).parents[2] / "experiments/datasets/clubs/meetings.csv").replace(names)
    for html in [priormap.assess(table, weight="meetings", quick=True).html, layered(names).html]:
        page.goto("about:blank")
        page.set_viewport_size({"width": 360, "height": 400})
        page.set_content(html)
        typed = {"Jon Snow": "p01", "snow, jon": "p01", "jonsnow": "p01", "soren": "p02", "lukasz strasse": "p04"}
        for text, node in typed.items():
            find(page, text)
            expect(page.locator("#panel h3")).to_have_text(names[node])
            expect(page.locator("#panel h3")).to_be_in_viewport(ratio=1)
            expect(page.locator("#matches")).to_be_hidden()
        find(page, "jon")
        expect(page.locator("#matches")).to_contain_text("2 nodes match")
        page.locator("#matches").get_by_text("Jon_Arryn").click()
        expect(page.locator("#panel h3")).to_have_text("Jon_Arryn")
        find(page, "10")
        expect(page.locator("#panel")).to_have_text("No node is called “10”.")

        table_box = page.locator(".wide:has(th:text-is('Top nodes'))").first
        assert table_box.evaluate("own => { own.scrollLeft = 1000; return own.scrollLeft }") > 0
        first, frame = table_box.locator("td").first.bounding_box(), table_box.bounding_box()
        assert first and frame and abs(first["x"] - frame["x"]) < 2


def test_a_block_is_listed_by_keyboard_marked_and_in_view(page: Page) -> None:
    found = layered({})
    page.set_content(found.html)
    page.locator("#layer").press("End")
    page.locator("#module").press("ArrowDown")
    last = found.layers[-1]
    module = sorted(set(found.modules[last].values()))[1]
    expect(page.locator("#panel h3")).to_contain_text(f"Module {module} in layer {last}:")
    members = {node for node, own in found.modules[last].items() if own == module}
    assert set(page.locator("#panel li").all_text_contents()) == members
    expect(page.locator("#panel h3")).to_be_in_viewport()
    expect(page.locator("#trail rect")).to_be_in_viewport()
    mark = page.locator("#trail rect").bounding_box()
    page.locator("#layer").press("Home")
    assert mark and page.locator("#trail rect").bounding_box() != mark
    page.locator("#layer").press("End")
    page.locator("#module").press("Home")
    mark, figure = page.locator("#trail rect").bounding_box(), page.locator("figure svg").bounding_box()
    assert mark and figure
    find(page, "p01")
    x, y = mark["x"] + mark["width"] / 2 - figure["x"], mark["y"] + mark["height"] / 2 - figure["y"]
    page.locator("figure svg").click(position={"x": x, "y": y})
    expect(page.locator("#panel h3")).to_contain_text(f"Module 1 in layer {last}:")


def test_windows_have_readable_names_and_all_events_are_listed(page: Page, tmp_path: Path) -> None:
    # Sixteen classes merge in pairs, in every second window.
    rows = [
        (a, b, 129_600 + 7200 * window)
        for window in range(4)
        for a, b in nx.planted_partition_graph(16 >> window % 2, 10 << window % 2, 0.8, 0, seed=window).edges
    ]
    found = priormap.layers(pd.DataFrame(rows, columns=["source", "target", "time"]), window="2h")
    assert found.module_count == 16 and found.modules["129600"] == found.modules["144000"]
    found.write(tmp_path)
    events = pd.read_csv(tmp_path / "events.csv")
    assert list(events.kind) == [event["kind"] for event in found.events] and len(events) == 24
    assert events.layer[0] == 136_800 and len(events.from_modules[0].split()) == 2
    page.set_content(found.html)
    expect(page.locator("#layer option")).to_have_text(["1 d 12 h", "1 d 14 h", "1 d 16 h", "1 d 18 h"])
    assert "136800" not in page.inner_text("body").split("Input")[0]
    assert "1 d 14 h" in (page.text_content("figure") or "")
    expect(page.locator("details", has_text="All events").locator("li")).to_have_count(24)
    links = {link.get_attribute("href") for link in page.locator(".links a").all()}
    written = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("[!.]*.*")}
    assert links == written - {"report.html"}


def test_long_layer_names_keep_what_sets_them_apart(page: Page) -> None:
    stem = "survey_of_all_households_in_the_{}_district_of_the_valley_wave_{}"
    graphs = {stem.format(part, wave): nx.ring_of_cliques(3, 5) for part in ["north", "south"] for wave in "ABC"}
    page.set_content(priormap.layers(graphs).html)
    names = [text.strip() for text in page.locator("figure text").all_text_contents() if "…" in text]
    assert len(set(names)) == len(graphs)
