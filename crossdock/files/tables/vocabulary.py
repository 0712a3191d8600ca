"""The words that exports use in their headers, in English and German.

Qualifiers and contrary words are spelt as `header_words` writes them out.
"""

from crossdock.files.tables.headers import Column


def _words(text: str) -> list[str]:
    return text.split()


# These make a header the name of a fact about the thing, as in `Trailer Length` and `Destination Zip`.
_FACTS = _words(
    "type kind class category group status state zip postal postcode country region zone area address phone "
    "contact length size height width weight cube capacity count total units pallets pieces loads fill date "
    "time day door dock gate position spot seq sequence order seal owner carrier driver temp temperature "
    "cost rate price miles km distance flag cutoff cut note notes comment comments remark remarks"
)
_PLACES = _words("terminal location depot hub facility site station branch service center sic dc city")
_GATE_PHRASES = _words("checkin checked_in ingate ingated gated_in yard_in")
_GATE_QUALIFIERS = _words("trailer truck vehicle lkw inbound gate yard actual planned local")
_AMOUNT_QUALIFIERS = _words("total shipment actual gross")

TRAILER = Column(
    "trailer",
    "name",
    _words(
        "truck inbound_trailer inbound_truck lorry vehicle trl trlr "
        "lkw auflieger anhänger fahrzeug wechselbrücke brücke tour"
    ),
    fallbacks=_words("container trip load manifest plate licence_plate license_plate kennzeichen fahrt"),
    guessable=True,
    qualifiers=_words("inbound in unload origin linehaul unit ref"),
    contrary=[*_FACTS, *_words("outbound out load loading loaded next to destination delivery stack")],
)
DESTINATION = Column(
    "destination",
    "name",
    _words(
        "dest dst destination_terminal dest_terminal outbound_destination "
        "relation ziel zielort zieldepot zielrelation bestimmungsort"
    ),
    fallbacks=_words("to ship_to lane outbound_lane store nach richtung empfangsdepot filiale"),
    phrases=[
        *(f"{lead}_{place}" for lead in ("next", "to", "outbound") for place in _PLACES),
        *_words("next_stop load_to"),
    ],
    guessable=True,
    qualifiers=[*_PLACES, *_words("outbound next load final shipment")],
    contrary=[*_FACTS, *_words("origin from previous inbound trailer truck arrival eta")],
)
DOOR = Column("door", "door", _words("dock_door gate tor tür"), fallbacks=_words("dock bay rampe"))

_DATE = Column(
    "date",
    "time",
    _words("night operating_date business_date shift_date work_date datum nacht betriebstag schichtdatum"),
    required=False,
    fallbacks=_words("day"),
    phrases=_words("sort_date sort_day operating_day business_day work_day production_date"),
    qualifiers=_words("night sort operating shift"),
)
_ARRIVAL_DATE = Column(
    "arrival_date",
    "time",
    _words(
        "arrival_day arr_date eta_date date_of_arrival arrived_date date_in ankunftsdatum ankunft_datum "
        "ankunftstag eingangsdatum"
    ),
    required=False,
    phrases=[f"{phrase}_date" for phrase in (*_GATE_PHRASES, "check_in", "ata")],
    qualifiers=_GATE_QUALIFIERS,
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
    fallbacks=_words("time timestamp datetime scan_time scan_timestamp scanned_at uhrzeit zeit eingang"),
    phrases=_GATE_PHRASES,
    guessable=True,
    qualifiers=[*_GATE_QUALIFIERS, "time"],
    contrary=_words(
        "destination delivery customer consignee next outbound out origin pickup departure door dock unload "
        "end latest earliest window delay late deviation variance"
    ),
)
_DUE_DATE = Column("due_date", "time", _words("fälligkeitsdatum"), required=False, blank=True)
_DUE = Column(
    "due",
    "time",
    _words("due_time due_by due_at deadline fällig fälligkeit frist"),
    required=False,
    blank=True,
    qualifiers=_words("time unload"),
)
_ORIGIN = Column(
    "origin",
    "name",
    _words("orig origin_terminal herkunft abgangsort abgangsdepot"),
    required=False,
    blank=True,
    fallbacks=_words("from source von"),
    phrases=[f"from_{place}" for place in _PLACES],
    qualifiers=_PLACES,
    minor=True,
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
    phrases=_words("hu hus skid_count handling_unit_count"),
    qualifiers=[*_AMOUNT_QUALIFIERS, *_words("count handling loaded unload received shipped moved inbound")],
    contrary=[*(word for word in _FACTS if word not in ("count", "total", "units", "pallets")), "per"],
)
_WEIGHT = Column(
    "weight",
    "number",
    _words("gross_weight wt wgt gewicht bruttogewicht"),
    required=False,
    blank=True,
    fallbacks=_words("kg lb lbs pounds quantity qty menge"),
    qualifiers=[*_AMOUNT_QUALIFIERS, "pounds"],
    minor=True,
)
_CUBE = Column(
    "cube",
    "number",
    _words("volume cbm m3 cubic_feet volumen kubatur"),
    required=False,
    blank=True,
    phrases=_words("cuft cu cubic cubic_meters cubic_metres"),
    qualifiers=[*_AMOUNT_QUALIFIERS, *_words("feet cuft")],
    minor=True,
)
_SERVICE = Column(
    "service",
    "name",
    required=False,
    blank=True,
    qualifiers=_words("level class type shipment"),
    minor=True,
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
    phrases=_words("hu skid"),
    minor=True,
)

_UNLOADING = _words("unload inbound trailer actual dock")
_WORKERS = _words("employee operator associate dockworker stripper unloader handler forklift_driver")
# What really happened to a trailer. Only a site's record is searched for these.
RECORD_COLUMNS = (
    DOOR._replace(required=False, blank=True, qualifiers=[*_UNLOADING, "in"]),
    Column("start", "time", required=False, blank=True, qualifiers=[*_UNLOADING, "time", "date"]),
    Column("end", "time", required=False, blank=True, qualifiers=[*_UNLOADING, "time", "date"]),
    Column(
        "worker",
        "name",
        required=False,
        blank=True,
        fallbacks=_words("user badge"),
        phrases=[*_WORKERS, "unloaded_by"],
        qualifiers=[*_UNLOADING, "badge", "forklift"],
    ),
)

# What a trailer has once, and so can come from a second table.
TRAILER_COLUMNS = (TRAILER, _DATE, _ARRIVAL_DATE, _ARRIVAL, _DUE_DATE, _DUE, _ORIGIN, _KIND)
SHIPMENT_COLUMNS = (
    *TRAILER_COLUMNS,
    *(DESTINATION, _UNITS, _WEIGHT, _CUBE, _HANDLING, _POSITION, _PALLET, _SERVICE),
)
ARRIVAL_COLUMNS = (_ARRIVAL_DATE, _ARRIVAL)
_HOURS = Column("hours", "number", _words("stunden"), required=False, blank=True)
# Among volumes, a header `Volume` means the units, unless they are to be counted from weight or cube.
MEASURED_VOLUME_COLUMNS = (DESTINATION, _UNITS, _DATE, _KIND, _HANDLING, _WEIGHT, _CUBE, _PALLET, _HOURS)
VOLUME_COLUMNS = (
    DESTINATION,
    _UNITS._replace(required=True, fallbacks=[*_UNITS.fallbacks, "volume", "volumen"]),
    *(_DATE, _KIND, _HANDLING, _WEIGHT, _HOURS),
)
