using System.Text;
using Anomaly.Core;
using Anomaly.Host.Output;
using Anomaly.Ingest;

namespace Anomaly.Host.Tests;

/// <summary>The incidents are made up, so that tuning a detector changes nothing here.</summary>
public sealed class IncidentOutputTests
{
    private static readonly DateTimeOffset Start = new(2026, 3, 2, 14, 2, 0, TimeSpan.Zero);

    private static readonly Incident Flood = new()
    {
        Id = "a1",
        State = IncidentState.Ended,
        Start = Start,
        End = Start.AddMinutes(9),
        Detected = Start.AddSeconds(3),
        Partition = "all",
        Severity = Severity.Critical,
        Kind = IncidentKind.Ddos,
        Vector = "ntp-amplification",
        Target = Prefix.Parse("100.64.3.7"),
        Direction = Direction.Incoming,
        Protocol = 17,
        SourcePort = 123,
        Flows = 20_412,
        Packets = 590_000_000,
        Bytes = 276_000_000_000,
        PeakBps = 4_100_000_000,
        PeakPps = 1_095_000,
        UsualBps = 12_000_000,
        Votes = [new Vote("admire", 7, 5) { Evidence = [new Fact("variant", "A-2")] }, new Vote("hosts", 74.6, 6)],
        Summary = "NTP from 2,300 sources",
    };

    [Fact]
    public void Json_is_one_incident_a_line()
    {
        const string Expected = """
            {"id":"a1","state":"ended","start":"2026-03-02T14:02:00Z","end":"2026-03-02T14:11:00Z",
            "detected":"2026-03-02T14:02:03Z","partition":"all","severity":"critical","kind":"ddos",
            "vector":"ntp-amplification","source":null,"target":"100.64.3.7","protocol":"udp","source_port":123,
            "target_port":null,"flows":20412,"packets":590000000,"bytes":276000000000,"peak_bps":4100000000,
            "peak_pps":1095000,"usual_bps":12000000,"votes":[{"method":"admire","score":7,"threshold":5},
            {"method":"hosts","score":74.6,"threshold":6}],"evidence":{"admire":{"variant":"A-2"}},
            "summary":"NTP from 2,300 sources","direction":"incoming","vectors":null,"doubt":null}
            """;
        var line = Expected.ReplaceLineEndings("") + "\n";

        Assert.Equal(line + line, Written(output => IncidentJson.WriteLines([Flood, Flood], output)));
    }

    [Fact]
    public void Csv_has_the_json_keys_as_columns()
    {
        const string Expected =
            "id,state,start,end,detected,partition,severity,kind,vector,source,target,protocol,source_port,"
            + "target_port,flows,packets,bytes,peak_bps,peak_pps,usual_bps,votes,evidence,summary,direction,"
            + "vectors,doubt\n"
            + "a1,ended,2026-03-02T14:02:00Z,2026-03-02T14:11:00Z,2026-03-02T14:02:03Z,all,critical,ddos,"
            + "ntp-amplification,,100.64.3.7,udp,123,,20412,590000000,276000000000,4100000000,1095000,12000000,"
            + "admire:7/5 hosts:74.6/6,admire.variant=A-2,\"NTP from 2,300 sources\",incoming,,\n";

        Assert.Equal(Expected, Written(output => IncidentCsv.Write([Flood], output)));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("a \"b\"", "\"a \"\"b\"\"\"")]
    public void Csv_text_is_quoted_and_never_a_formula(string summary, string cell)
    {
        var csv = Written(output => IncidentCsv.Write([Flood with { Summary = summary }], output));

        Assert.EndsWith($",{cell},incoming,,\n", csv);
    }

    [Fact]
    public void The_table_is_aligned_in_local_time_and_gives_small_packets_as_a_packet_rate()
    {
        var synFlood = Flood with
        {
            End = Start.AddSeconds(40),
            Kind = IncidentKind.Dos,
            Vector = "syn-flood",
            Source = Prefix.Parse("192.0.2.9"),
            PeakBps = 1_024_000,
            PeakPps = 3_200,
            Votes = [new Vote("igte", 4, 3)],
        };
        var input = new ReadReport { Records = 26_658, Start = 0, End = 3 * TimeSpan.MillisecondsPerHour };
        var zone = TimeZoneInfo.CreateCustomTimeZone("CET", TimeSpan.FromHours(1), "CET", "CET");
        const string Expected = """
            START (CET)       LASTED  SEVERITY  KIND  VECTOR             SOURCE     TARGET      PEAK        VOTES
            2026-03-02 15:02  9 min   critical  ddos  ntp-amplification  many       100.64.3.7  4.1 Gbit/s  admire,hosts
            2026-03-02 15:02  40 s    critical  dos   syn-flood          192.0.2.9  100.64.3.7  3.2 kpps    igte

            2 incidents in 26,658 records over 3 h.

            """;

        Assert.Equal(Expected, Written(output => IncidentTextTable.Write([Flood, synFlood], input, zone, output)));
    }

    private static string Written(Action<Stream> write)
    {
        using var output = new MemoryStream();
        write(output);
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
