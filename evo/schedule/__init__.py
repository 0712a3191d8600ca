"""The algorithms for schedules."""

ALGORITHMS = {
    "memetic": "crossdock.evo.schedule.memetic:ScheduleMemetic",
    "one-plus-one": "crossdock.evo.schedule.paper:OnePlusOne",
    "mu-plus-lambda": "crossdock.evo.schedule.paper:MuPlusLambda",
    "column-generation": "crossdock.evo.schedule.exact:ColumnGeneration",
    "integer-program": "crossdock.evo.schedule.exact:IntegerProgram",
    "exact-front": "crossdock.evo.schedule.exact:ExactFront",
}
