namespace EnergyMesh.Import;

/// <summary>All that the reader knows of single publishers. The first entry that matches a file counts.</summary>
internal static class Publishers
{
    public static IReadOnlyList<Publisher> All { get; } =
    [
        new("Elexon", "settlement.?date,settlement.?period") { Zone = "Europe/London" },
        new("AEMO", @"^C,NEMP\.WORLD|^REGION(ID)?,SETTLEMENTDATE|SETTLEMENTDATE,.{0,80}\b(REGIONID|DUID|RRP)\b")
        {
            Zone = "UTC+10",
            StampsAtEnd = true,
            Columns = [new("RRP", "AUD/MWh"), new("TOTALDEMAND|SCADAVALUE", "MW")],
        },
        new("SMARD", @"\] (Originalauflösungen|Berechnete Auflösungen|(Original|Calculated) resolutions)(,|$)")
        {
            Zone = "Europe/Berlin",
        },
        new("Energinet", @"\b(Hour|Time|Minutes5)UTC,(Hour|Time|Minutes5)DK\b")
        {
            Columns = [new("(Spot|DayAhead)PriceEUR", "EUR/MWh"), new("(Spot|DayAhead)PriceDKK", "DKK/MWh")],
        },
        new("OMIE", "^MARGINALPDBC")
        {
            Zone = "Europe/Madrid",
            Columns = [new("column 5", "EUR/MWh", "price in Portugal"), new("column 6", "EUR/MWh", "price in Spain")],
        },
        new("OMIE", "^OM(IE|EL) - |Precio marginal en el sistema") { Zone = "Europe/Madrid", DayFirst = true },
        new("ERCOT", "^(?=.*(Delivery ?Date|OperDay|SCEDTime)).*(DSTFlag|Repeated ?Hour)|^Hour.?End(ing)?,COAST,")
        {
            Zone = "America/Chicago",
            DayFirst = false,
            Columns = [new("LMP|Settlement ?Point ?Price", "USD/MWh"), new("COAST|ERCOT|(FAR_|F)?WEST|EAST", "MW")],
        },
        new("ISO New England", @"^[CH],.*\n[HD],.{0,40}Hour Ending") { Zone = "America/New_York", DayFirst = false },

        // Its real-time prices are stamped at the ends of their five minutes, and its day-ahead prices at the starts.
        new("NYISO", @"^Time Stamp,Name,PTID,LBMP.*\n[\d/]+ \d+:[0-5]5")
        {
            Zone = "America/New_York",
            DayFirst = false,
            StampsAtEnd = true,
        },
        new("NYISO", "^Time Stamp,(Time Zone,)?Name,PTID,")
        {
            Zone = "America/New_York",
            DayFirst = false,
            Columns = [new("(Integrated )?Load", "MW")],
        },
        new("MISO", "^Node,Type,Value,HE 1,|^,?Market Day,HourEnding,") { Zone = "UTC-5", DayFirst = false },
        new("PJM", "datetime_beginning_(utc|ept)") { DayFirst = false },
        new("SPP", "^Interval,GMTIntervalEnd,")
        {
            Zone = "America/Chicago",
            DayFirst = false,
            StampsAtEnd = true,
            Columns = [new("LMP|MLC|MCC|MEC", "USD/MWh")],
        },
        new("IESO", "^Date,Hour,(Market Demand,Ontario Demand|Ontario Demand|HOEP)")
        {
            Zone = "UTC-5",
            Columns = [new("(Market|Ontario) Demand", "MW")],
        },
        new("Enedis", @"^Identifiant PRM,Type de donn.*\n[^,\n]*,Courbe de charge,") { StampsAtEnd = true },
        new("DWD", @"\bMESS_DATUM,.*,MESS_DATUM_WOZ\b")
        {
            Zone = "UTC",
            StampsAtEnd = true,
            Columns = [new("(ATMO|FD|FG)_LBERG", "J/cm²")],
        },
        new("DWD", @"\bMESS_DATUM") { Zone = "UTC" },
        new("KNMI", "^# ?STN,YYYYMMDD,HH?,") { Zone = "UTC" },
        new("Open-Meteo", @"latitude,longitude,elevation,utc_offset_seconds,.*\n.*,(?<seconds>-?\d+),[^,\n]*,[^,\n]*$"),
        new("PVGIS", @"^Radiation database:|^time(\(UTC\))?,.{0,80}\b(?-i:T2m,.{0,80}\bWS10m)")
        {
            Zone = "UTC",
            StampsWithinPeriod = true,
            HasTypicalYears = true,
            Columns = [new("P", "W"), new(@"(G[bdr]?|IR)\([ihn]\)", "W/m²"), new("WS10m", "m/s"), new("T2m", "°C")],
        },
        new("NSRDB", "^Source,Location ID,") { StampsWithinPeriod = true, HasTypicalYears = true },
        new("NREL's WIND Toolkit", @"^SiteID,.*,Data Timezone,(?<hours>-?[\d.]+),"),
        new("TMY3", @"^\d+,.*,[A-Z]{2},(?<hours>-?[\d.]+),.*\nDate \(MM/DD/YYYY\),Time \(HH:MM\)")
        {
            StampsAtEnd = true,
            HasTypicalYears = true,
            MissingMarks = ["-9900"],
        },
        new("EnergyPlus", @"^LOCATION,.*,(?<hours>[-+]?[\d.]+),[-+]?[\d.]+\nDESIGN CONDITIONS")
        {
            StampsAtEnd = true,
            HasTypicalYears = true,
            Columns =
            [
                new("column 7", "°C", "dry bulb temperature", 99.9),
                new("column 8", "°C", "dew point temperature", 99.9),
                new("column 9", "%", "relative humidity", 999),
                new("column 10", "", "pressure", 999_999),
                new("column 1[1-3]", "Wh/m²", Missing: 9999),
                new("column 14", "Wh/m²", "global horizontal radiation", 9999),
                new("column 15", "Wh/m²", "direct normal radiation", 9999),
                new("column 16", "Wh/m²", "diffuse horizontal radiation", 9999),
                new("column 21", "", "wind direction", 999),
                new("column 22", "m/s", "wind speed", 999),
                new("column 2[34]", "", Missing: 99),
                new("column 34", "mm", "precipitation", 999),
            ],
        },
        new("NOAA's reference network", @"^\d{5}(,\d{8},\d{4}){2}(,[^,\n]+){18}$")
        {
            Zone = "UTC",
            StampsAtEnd = true,
            MissingMarks = ["-99"],
            Columns =
            [
                new("column 9", "°C", "air temperature"),
                new("column 10", "mm", "precipitation"),
                new("column 11", "W/m²", "solar radiation"),
                new("column 22", "m/s", "wind speed"),
            ],
        },
        new("NOAA's reference network", @"^\d{5}(,\d{8},\d{4}){2},")
        {
            Zone = "UTC",
            StampsAtEnd = true,
            MissingMarks = ["-99"],
        },
        new("NOAA's buoy centre", "^#?YY(YY)?,MM,DD,hh,(mm,)?WD(IR)?,WSPD")
        {
            Zone = "UTC",
            MissingMarks = ["MM"],
            Columns =
            [
                new(@"(WSPD|GST|WVHT|DPD|APD|VIS|TIDE)\b.*", "", Missing: 99),
                new(@"(WDIR|MWD|ATMP|WTMP|DEWP)\b.*", "", Missing: 999),
                new(@"PRES\b.*", "", Missing: 9999),
            ],
        },

        // Its local solar time is that of the nearest meridian of a whole hour.
        new("NASA POWER", @"^-BEGIN.HEADER-((.*\n){1,4}.*\bin.LST\b.*\n.*Longitude[ ,]+(?<longitude>-?[\d.]+))?")
        {
            DayFirst = false,
            Columns = [new(@"WS\d+M", "m/s")],
        },
        new("USGS", "^agency_cd,site_no,")
        {
            MissingMarks = ["Ice", "Eqp", "Ssn", "Bkw", "Dis", "Mnt", "Rat", "***"],
            Columns = [new(@"\d+_00060(_\d+)?", "ft³/s", "discharge")],
        },
        new("Campbell Scientific", "^TOA5,") { StampsAtEnd = true },
        new("Home Assistant", "^entity_id,state,last_changed")
        {
            LogsChanges = true,
            MissingMarks = ["unavailable", "unknown"],
        },
    ];
}
