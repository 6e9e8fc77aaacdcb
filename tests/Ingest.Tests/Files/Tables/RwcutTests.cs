using Anomaly.Core;
using static Anomaly.Ingest.Tests.SampleFlow;

namespace Anomaly.Ingest.Tests;

public sealed class RwcutTests
{
    private const string Titles =
        "       sIP|       dIP|sPort|dPort|pro|packets|bytes|   flags|    sTime| duration|    eTime|sen|\n";

    private const string Record = "192.0.2.33|100.64.3.7|51000| 8443|  6|     12| 3400| S  A   |"
        + "2026/04/05T09:30:15.250|    2.500|2026/04/05T09:30:17.750| S1|\n";

    private const string Delimited = "sIP|dIP|sPort|dPort|protocol|packets|bytes|flags|sTime|duration\n";
    private const string Middle = "51000|8443|6|12|3400";

    public static TheoryData<string> Forms { get; } =
    [
        Titles + Record,
        Record,
        (Titles + Record).Replace("|\n", "\n", StringComparison.Ordinal),
        $"{Delimited}192.0.2.33|100.64.3.7|{Middle}|SA|2026-04-05 09:30:15.250|2.500".Replace('|', ','),
        $"{Delimited}192.000.002.033|100.064.003.007|{Middle}|18|04/05/2026 09:30:15.250|2.500",
        $"{Delimited}3221226017|1681916679|{Middle}|SA|1775381415.250|2.500",
        $"{Delimited}c0000221|64400307|{Middle}|SA|1775381415.250|2.500",
        $"{Delimited}::ffff:c000:221|::ffff:6440:307|{Middle}|SA|1775381415.250|2.500",
        "sIP|dIP|sPort|dPort|pro|packets|bytes|fla|sTime+msec|dur+msec|\n"
            + $"192.0.2.33|100.64.3.7|{Middle}| 18|2026/04/05T09:30:15.250|2.500|",
    ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_gives_the_same_flow(string text) => Assert.Equal([Web], ReadCleanly(text));

    [Fact]
    public void Interfaces_icmp_types_and_whole_seconds_are_read()
    {
        var flow = Assert.Single(ReadCleanly("""
            sIP|dIP|pro|packets|bytes|sPort|dPort|sTime|durat|   in|  out|iTy|iCo|
            42540766411282592856903984951653826561|42540766411282592856903984951653826562| 58|1|80|0|0|7|3|5|9|  1|  4|
            """));

        Assert.Equal((Address.Parse("2001:db8::1"), 7000, 10_000), (flow.Source, flow.Start, flow.End));
        Assert.Equal((5u, 9u, 256 + 4), (flow.InputInterface, flow.OutputInterface, (int)flow.DestinationPort));
    }
}
