"""The headers that exports use, in English and German. Case, spacing, `No` and `ID` do not count."""

from crossdock.files.tables.headers import Column


def _words(text: str) -> list[str]:
    return text.split()


TRAILER = Column(
    "trailer",
    "name",
    _words(
        "truck inbound_trailer inbound_truck lorry vehicle trl trlr "
        "lkw auflieger anhänger fahrzeug wechselbrücke brücke tour"
    ),
    fallbacks=_words("container trip load manifest plate licence_plate license_plate kennzeichen fahrt"),
)
DESTINATION = Column(
    "destination",
    "name",
    _words(
        "dest dst destination_terminal dest_terminal outbound_destination "
        "relation ziel zielort zieldepot zielrelation bestimmungsort"
    ),
    fallbacks=_words("to ship_to lane outbound_lane store nach richtung empfangsdepot filiale"),
)
DOOR = Column("door", "door", _words("dock_door gate tor tür"), fallbacks=_words("dock bay rampe"))

_DATE = Column(
    "date",
    "time",
    _words("night operating_date business_date shift_date work_date datum nacht betriebstag schichtdatum"),
    required=False,
    fallbacks=_words("day"),
)
_ARRIVAL_DATE = Column(
    "arrival_date",
    "time",
    _words(
        "arrival_day arr_date eta_date date_of_arrival arrived_date date_in ankunftsdatum ankunft_datum "
        "ankunftstag eingangsdatum"
    ),
    required=False,
)
_ARRIVAL = Column(
    "arrival",
    "time",
    _words(
        "arrival_time arrival_datetime arrival_date_time arrival_timestamp arrived arrived_at arrives "
        "arr_time time_of_arrival actual_arrival planned_arrival scheduled_arrival eta eta_time ata gate_in "
        "check_in time_in ankunft ankunftszeit ankunft_zeit ankunft_uhrzeit eingangszeit"
    ),
    required=False,
    fallbacks=_words("time timestamp datetime uhrzeit zeit eingang"),
)
_DUE_DATE = Column("due_date", "time", _words("fälligkeitsdatum"), required=False, blank=True)
_DUE = Column(
    "due",
    "time",
    _words("due_time due_by due_at deadline fällig fälligkeit frist"),
    required=False,
    blank=True,
)
_ORIGIN = Column(
    "origin",
    "name",
    _words("orig origin_terminal herkunft abgangsort abgangsdepot"),
    required=False,
    blank=True,
    fallbacks=_words("from source von"),
)
_KIND = Column(
    "kind",
    "name",
    _words("trailer_kind trailer_type truck_type vehicle_type fahrzeugart fahrzeugtyp aufliegertyp"),
    required=False,
    blank=True,
)
_UNITS = Column(
    "units",
    "number",
    _words(
        "handling_units pallets plts skids pallet_count unit_count pallet_qty number_of_pallets "
        "no_of_pallets number_of_units paletten anzahl_paletten palettenanzahl ladeeinheiten einheiten"
    ),
    required=False,
    fallbacks=_words("quantity qty count pieces pcs menge anzahl stück colli packstücke"),
)
_WEIGHT = Column(
    "weight",
    "number",
    _words("gross_weight wt wgt gewicht bruttogewicht"),
    required=False,
    blank=True,
    fallbacks=_words("kg lb lbs pounds quantity qty menge"),
)
_CUBE = Column(
    "cube", "number", _words("volume cbm m3 cubic_feet volumen kubatur"), required=False, blank=True
)
_HANDLING = Column(
    "handling", "name", _words("handling_system handling_type fördermittel"), required=False, blank=True
)
_POSITION = Column(
    "position",
    "number",
    _words("unload_order unloading_order entladereihenfolge"),
    required=False,
    blank=True,
)
_PALLET = Column(
    "pallet",
    "text",
    _words("unit handling_unit sscc lpn palette paletten_nr nve"),
    required=False,
    blank=True,
)

# What a trailer has once, and so can come from a second table.
TRAILER_COLUMNS = (TRAILER, _DATE, _ARRIVAL_DATE, _ARRIVAL, _DUE_DATE, _DUE, _ORIGIN, _KIND)
SHIPMENT_COLUMNS = (*TRAILER_COLUMNS, DESTINATION, _UNITS, _WEIGHT, _CUBE, _HANDLING, _POSITION, _PALLET)
VOLUME_COLUMNS = (
    DESTINATION,
    _UNITS._replace(required=True, fallbacks=[*_UNITS.fallbacks, "volume", "volumen"]),
    *(_DATE, _KIND, _HANDLING, _WEIGHT),
    Column("hours", "number", _words("stunden"), required=False, blank=True),
)
