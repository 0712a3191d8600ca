from tests.crossdock.commands.test_two_operations import layout_table, search
from tests.crossdock.reporting.runs import cells


def test_both_floors_and_the_handover_are_drawn(open_page):
    result = search(current=layout_table(["Local", "strip", "Late", "Both", "closed", "closed"]))
    page, plan = open_page(result, "#plan=1"), result.pick(1)
    headings = ["The first operation", "The second operation", "Between the operations"]
    assert page.locator("#view h3").all_inner_texts() == headings
    door = plan.loc[plan["destination"] == "Local", "door"].item()
    rows = [row.split() for row in page.locator("#handover tbody tr").all_inner_texts()]
    assert len(rows) == 2 and [door, "loads", "Local", "strip"] in rows

    for key, moves in zip(result.front["id"], result.front["moves"], strict=True):
        page.evaluate("key => explorer.choose(key)", str(key))
        assert len(cells(page, ".changes")) == moves
        assert len({row[0] for row in cells(page, "#sheet .doors") if "*" in row[0]}) == moves
