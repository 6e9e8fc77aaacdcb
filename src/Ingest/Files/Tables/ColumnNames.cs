using static Anomaly.Ingest.ColumnRole;

namespace Anomaly.Ingest;

/// <summary>The accepted names of columns. Only letters and digits are compared, so "Src IP" is src_ip.</summary>
internal static class ColumnNames
{
    private const string TimeUnits = "|utc|gmt|local|epoch|unix|s|sec|secs|seconds|ms|msec|milliseconds|us|usec"
        + "|microseconds|ns|nanoseconds";

    private const string BeforeCount = "|total|tot|num|n|network|in|i|d";
    private const string AfterCount = "|count|deltacount|totalcount|total";
    private const string From = "src|source";
    private const string To = "dst|dest|destination";
    private const string Addresses = "ip|addr|address|ipaddr|ipaddress|ipv4|ipv4addr|ipv4address|ip4|ipv6|ipv6addr"
        + "|ipv6address|ip6|host|";

    private const string Interfaces = "if|iface|interface|ifindex|snmp";

    // Each name is one choice from every part. Where a header has two names of a role, the earlier one here wins.
    private static readonly (ColumnRole Role, string[] Parts)[] Patterns =
    [
        (Start, ["|flow|time", "start|first|begin", "|time|timestamp|datetime|seen|switched", TimeUnits]),
        (Start, ["timeflowstart|datefirstseen|dateflowstart|stime|ts|timestamp|datetime|time|eventtime", TimeUnits]),
        (Start, ["frametimeepoch|frametime|unixtime|epoch|unixsecs|timereceived|stampinserted|timestampstart"]),
        (StartDate, ["startdate|datestart|date|day", "|utc"]),
        (End, ["|flow|time", "end|last|stop", "|time|timestamp|datetime|seen|switched", TimeUnits]),
        (End, ["timeflowend|datelastseen|dateflowend|etime|ltime|te|timestampend", TimeUnits]),
        (EndDate, ["enddate|dateend", "|utc"]),
        (Seconds, ["duration|dur|durat|td|elapsed", "|s|sec|secs|seconds"]),
        (Seconds, ["flowduration", "s|sec|secs|seconds"]),
        (Milliseconds, ["duration|dur|flowduration|elapsed", "ms|msec|millis|milliseconds"]),
        (Microseconds, ["duration|dur|flowduration|elapsed", "us|\u00B5s|usec|micros|microseconds"]),
        (Source, [From, Addresses]),
        (Source, ["ip|ipv4|ipv6|ip6", From, "|addr|address"]),
        (Source, ["saddr|sa|sip|clientip|fromip"]),
        (Destination, [To, Addresses]),
        (Destination, ["ip|ipv4|ipv6|ip6", To, "|addr|address"]),
        (Destination, ["daddr|da|dip|serverip|toip|targetip"]),
        (SourcePort, ["|l4|tcp|udp", From, "port|pt|transportport|portnumber"]),
        (SourcePort, ["sport|sp|spt|portsrc|clientport"]),
        (DestinationPort, ["|l4|tcp|udp", To, "port|pt|transportport|portnumber"]),
        (DestinationPort, ["dport|dsport|dp|dpt|portdst|serverport|targetport"]),
        (Protocol, ["ip|l4|transport|", "protocol|proto", "|identifier|number|name|id"]),
        (Protocol, ["pr|pro|prot|transport|networktransport|ipv6nxt"]),
        (Packets, [BeforeCount, "packets|pkts|pkt|packet", AfterCount]),
        (Bytes, [BeforeCount, "bytes|octets|byt|byte|octet", AfterCount]),
        (TcpFlags, ["tcpflags|tcpflag|tcpcontrolbits|flags|flg|fla"]),
        (SourceAs, ["|bgp", From, "as|asn|asnumber"]),
        (SourceAs, ["sas|assrc"]),
        (DestinationAs, ["|bgp", To, "as|asn|asnumber"]),
        (DestinationAs, ["das|asdst"]),
        (Sampling, ["sampling|samplingrate|samplerate|samplinginterval"]),
        (Exporter, ["exporter", Addresses]),
        (Exporter, ["routerip|routeraddress|sampleraddress|agentip|peeripsrc|peersrcip|exaddr|ra"]),
        (InputInterface, ["in|input|ingress", Interfaces]),
        (InputInterface, ["ifacein|input|in"]),
        (OutputInterface, ["out|output|egress", Interfaces]),
        (OutputInterface, ["ifaceout|output|out"]),
        (Dropped, ["dropped"]),
        (ForwardingStatus, ["forwardingstatus|fwdstatus|fwd"]),
        (IcmpType, ["icmptype|icmpv4type|icmpv6type|itype|ity"]),
        (IcmpCode, ["icmpcode|icmpv4code|icmpv6code|icode|ico"]),
    ];

    private static readonly Dictionary<string, (ColumnRole Role, int Rank)> Known = Expand();

    public static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The header's columns by role, the best name first.</summary>
    public static ILookup<ColumnRole, TableColumn> RolesIn(string[] header) => header
        .Select((name, index) => (Column: new TableColumn(name, index), Key: KeyOf(WithoutPrecision(name))))
        .Where(entry => Known.ContainsKey(entry.Key))
        .OrderBy(entry => Known[entry.Key].Rank)
        .ToLookup(entry => Known[entry.Key].Role, entry => entry.Column);

    public static TableColumn Best(this ILookup<ColumnRole, TableColumn> roles, ColumnRole role) =>
        roles[role].FirstOrDefault(new TableColumn(role.ToString(), -1));

    /// <summary>Formats column names for a message.</summary>
    public static string List(IReadOnlyCollection<string> names)
    {
        const int MaxShown = 20;
        var shown = string.Join(", ", names.Take(MaxShown).Select(name => PrintableText.Quote(name)));
        return names.Count > MaxShown ? $"{shown} and {names.Count - MaxShown} more" : shown;
    }

    // SiLK's "dur+msec" is in seconds, with three decimals.
    private static string WithoutPrecision(string name) =>
        name.Replace("+msec", "", StringComparison.OrdinalIgnoreCase);

    private static Dictionary<string, (ColumnRole, int)> Expand()
    {
        var known = new Dictionary<string, (ColumnRole, int)>(StringComparer.Ordinal);
        foreach (var (role, parts) in Patterns)
        {
            IEnumerable<string> names = [""];
            foreach (var part in parts)
            {
                names = names.SelectMany(_ => part.Split('|'), (beginning, choice) => beginning + choice);
            }

            foreach (var name in names)
            {
                known.TryAdd(name, (role, known.Count));
            }
        }

        return known;
    }
}
