namespace Anomaly.Ingest;

/// <summary>
/// The UGR'16 data set: some of nfdump's columns and a label, with no header. Its timestamp is the end of the flow.
/// </summary>
internal sealed class Ugr16Format(FlowWriter output, ReadOptions options) : NfdumpCsvFormat(output, options)
{
    private static readonly string[] Header = "te,td,sa,da,sp,dp,pr,flg,fwd,stos,pkt,byt,label".Split(',');

    public override string Name => "UGR'16";

    protected override string[]? HeaderFor(string[] record)
    {
        var isRecord = record.Length is 12 or 13
            && AreAddresses(record[2], record[3])
            && record[7].Length >= 6
            && TcpFlagParser.TryParse(record[7], out _);
        return isRecord ? Header[..record.Length] : null;
    }
}
