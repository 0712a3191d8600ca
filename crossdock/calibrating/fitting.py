"""One whole fit, on some of a record's nights: the services first, then the yard, then the policy."""

from typing import NamedTuple

import numpy as np

from crossdock.calibrating.findings import Finding, with_findings
from crossdock.calibrating.policy import DoorChoice, door_choice
from crossdock.calibrating.service import ServiceFit, fit_service, service_findings
from crossdock.calibrating.site import Site
from crossdock.calibrating.terms import UNIT
from crossdock.calibrating.yard import YardFit, fit_yard
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.policies import ANY_DOOR
from crossdock.problems.dock.terminal import Terminal


class Fit(NamedTuple):
    findings: list[Finding]
    service: ServiceFit
    yard: YardFit
    choice: DoorChoice


def fit_nights(site: Site, nights: np.ndarray) -> Fit:
    stamps, terms = site.stamps.only(np.isin(site.stamps.night, nights)), site.terms
    service = fit_service(terms, stamps, site.has_layout)
    yard = fit_yard(site.terminal, stamps, service, len(terms.strip))
    end = np.where(service.believed, stamps.end, stamps.start + service.minutes[stamps.trailer])
    choice = door_choice(terms, stamps, end, yard, None if site.has_layout else site.freight)
    findings = [*service_findings(service, terms, site.has_layout), *yard.findings, choice.finding]
    return Fit(findings, service, yard, choice)


def modelled_terminal(site: Site, fit: Fit) -> Terminal:
    """The terminal to test the model with. Given a layout, it is the one that the fitted file holds."""
    document = with_findings(site.terms.terminal.document, fit.findings)
    if not site.has_layout:
        document["handling"] |= {"unload_minutes": fit.service.factors[UNIT], "load_minutes": 0.0}
        document["yard"]["policy"] = ANY_DOOR  # Without distances, all doors are alike.
    return read_terminal(document)
