"""A night on which doors are given without regard to the freight, as an expectation over the doors."""

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.costs import service_minutes
from crossdock.evaluators.door_choice import TIME_TIE
from crossdock.evaluators.layout.driving import trip_delay
from crossdock.evaluators.layout.records import AVERAGE, FREE_AT, NEVER, USABLE, Model, Workspace
from crossdock.evaluators.layout.service import hold_door


@inner_kernel
def spread_average_trailers(model: Model, workspace: Workspace, night: int) -> None:
    """Give each of the night's average trailers an equal share at every slot that it may use."""
    count = workspace.first_visit[night]
    for trailer in range(model.first_average[night], model.first_average[night + 1]):
        # Freight that is known only on average has zones, which `zone_doors` has left in `service`.
        zoned, first = model.policy[night] == AVERAGE, count
        bars = (
            workspace.service[trailer]
            if zoned
            else workspace.reach[model.busy.shape[1] + model.kind[trailer]]
        )
        for slot in range(workspace.counts.slots):
            if bars[slot] < USABLE:
                workspace.trailer[count], workspace.slot[count] = trailer, slot
                count += 1
        for visit in range(first, count):
            workspace.share[visit] = 1.0 / (count - first)
    workspace.first_visit[night + 1] = count


@inner_kernel
def queue_night(model: Model, workspace: Workspace, night: int) -> tuple[float, int]:
    """Start the trailers in order of arrival. Returns the waiting, and how many trailers can use no door."""
    first, free_at = model.first_trailer[night], workspace.clocks[FREE_AT]
    if model.lengthens:
        _fill_mean_delays(model, workspace, night)
    for slot in range(workspace.counts.slots):
        free_at[slot] = -NEVER
    waiting, stranded = 0.0, 0
    for trailer in range(first, model.first_trailer[night + 1]):
        work = _mean_service(workspace, trailer - first)
        if work >= USABLE:
            stranded += 1
            continue
        delay = 0.0
        for lot in range(model.first_lot[trailer], model.first_lot[trailer + 1] if model.lengthens else 0):
            delay += (
                model.forklift_trips[lot] * workspace.mean_delay[model.kind[trailer], model.destination[lot]]
            )
        # Doors are alike here, so a slot only stands for one of the places at which work can go on at once.
        soonest = 0
        for slot in range(1, min(model.crew, workspace.counts.slots)):
            soonest = slot if free_at[slot] < free_at[soonest] else soonest
        arrival = model.arrival[trailer]
        call = max(arrival, free_at[soonest])
        start = arrival + model.spot if call <= arrival + TIME_TIE else call + model.fetch
        end = start + service_minutes(work, 0.0, delay, model.lengthens)
        workspace.start[trailer], workspace.end[trailer] = start, end
        hold_door(model, workspace, night, soonest, call, end)
        waiting += start - arrival
    return waiting, stranded


@inner_kernel
def _mean_service(workspace: Workspace, row: int) -> float:
    """Over the slots that the trailer may use; NEVER if there is none."""
    total, usable = 0.0, 0
    for slot in range(workspace.counts.slots):
        service = workspace.service[row, slot]
        total += service if service < USABLE else 0.0
        usable += service < USABLE
    return total / usable if usable else NEVER


@inner_kernel
def _fill_mean_delays(model: Model, workspace: Workspace, night: int) -> None:
    mean_delay = workspace.mean_delay
    for kind in range(len(mean_delay)):
        for destination in range(mean_delay.shape[1]):
            mean_delay[kind, destination] = 0.0
    for visit in range(workspace.first_visit[night], workspace.first_visit[night + 1]):
        kind, share = model.kind[workspace.trailer[visit]], workspace.share[visit]
        passed = model.passed[workspace.strip_door[workspace.slot[visit]]]
        for destination in range(mean_delay.shape[1]):
            mean_delay[kind, destination] += share * trip_delay(workspace, passed, destination)
