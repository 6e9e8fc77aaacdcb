namespace Anomaly.Host.Tests;

internal static class TestInputs
{
    public const string Header =
        "start,end,src_ip,dst_ip,src_port,dst_port,protocol,packets,bytes,tcp_flags,src_as,dst_as,sampling,exporter,"
        + "in_if,out_if,dropped\n";

    /// <summary>A flow with every value.</summary>
    public const string OneFlow = Header
        + "2026-03-02T14:02:07.120Z,2026-03-02T14:02:09.500Z,198.51.100.9,100.64.3.7,123,41820,udp,"
        + "3000,1404000,0,64501,64500,1000,192.0.2.1,7,8,true\n";

    /// <summary>A flow with only what is required, and a time without a zone.</summary>
    public const string BareFlow = "start,src_ip,dst_ip\n2026-03-02 14:00:00,2001:db8::1,2001:db8::2\n";

    public static readonly string SamplePath = Repository.PathOf("samples/link.csv.zst");
}
