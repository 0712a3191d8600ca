import pytest

from crossdock.problems.objectives import OBJECTIVES
from crossdock.reporting.measures import measures
from tests.crossdock.reporting.runs import made_result

CLOSE_PRESSURES = [([0.121, 0.124], ["0.121", "0.124"]), ([0.00412, 0.00415], ["0.00412", "0.00415"])]


def test_every_objective_is_shown_as_its_table_says():
    result = made_result({prefix + name: [12.5] for name in OBJECTIVES for prefix in ("", "test_")})
    named = measures(result)
    for name, objective in OBJECTIVES.items():
        unit = objective.short_unit.format(length="m")
        assert named[name] == (objective.label, unit, objective.digits)
        assert named[f"test_{name}"] == (f"{objective.label}, held out", unit, objective.digits)


@pytest.mark.parametrize(("pressures", "texts"), CLOSE_PRESSURES)
def test_plans_that_differ_in_pressure_do_not_look_equal(open_page, pressures, texts):
    result = made_result({"travel": [900.0, 800.0], "pressure": pressures})
    page = open_page(result)
    for text in texts:
        assert text in page.inner_text("#shortlist") and text in page.inner_text("#plans")
        assert text in result._repr_html_()
    assert page.inner_text("[data-figure=pressure]") in texts
