namespace Anomaly.Ingest.Tests;

/// <summary>One refused connection, 198.51.100.9:40000 to 192.0.2.7:22, as each JSON format writes it.</summary>
internal static class JsonSamples
{
    public const long Start = 1_772_460_127_120;

    public static readonly string Zeek = OneLine("""
        {"ts":1772460127.12,"id.orig_h":"198.51.100.9","id.orig_p":40000,"id.resp_h":"192.0.2.7","id.resp_p":22,
        "proto":"tcp","duration":2.5e-1,"conn_state":"REJ","history":"Sr","orig_pkts":2,"orig_ip_bytes":120,
        "resp_pkts":1,"resp_ip_bytes":40,"tunnel_parents":["a",{"ts":1}]}
        """);

    public static readonly string Suricata = OneLine("""
        {"timestamp":"2026-03-02T15:10:00.000000+0100","event_type":"flow","src_ip":"198.51.100.9","src_port":40000,
        "dest_ip":"192.0.2.7","dest_port":22,"proto":"TCP","flow":{"pkts_toserver":2,"pkts_toclient":1,
        "bytes_toserver":120,"bytes_toclient":40,"start":"2026-03-02T15:02:07.120000+0100",
        "end":"2026-03-02T15:02:07.370000+0100"},"tcp":{"tcp_flags":"16","tcp_flags_ts":"02","tcp_flags_tc":"14"}}
        """);

    public static readonly string SuricataOneWay = OneLine("""
        {"timestamp":"2026-03-02T14:10:00Z","event_type":"netflow","src_ip":"198.51.100.9","src_port":40000,
        "dest_ip":"192.0.2.7","dest_port":22,"proto":"TCP","netflow":{"pkts":2,"bytes":120,
        "start":"2026-03-02T14:02:07.120Z","end":"2026-03-02T14:02:07.370Z"},"tcp":{"tcp_flags":"02"}}
        """);

    public static readonly string Goflow = OneLine("""
        {"type":"IPFIX","time_received_ns":1772460200000000000,"time_flow_start_ns":1772460127120000000,
        "time_flow_end_ns":1772460127370000000,"sampling_rate":0,"src_addr":"198.51.100.9","dst_addr":"192.0.2.7",
        "proto":"TCP","src_port":40000,"dst_port":22,"tcp_flags":2,"packets":2,"bytes":120,"as_path":[]}
        """);

    public static readonly string GoflowVersion1 = OneLine("""
        {"Type":"IPFIX","TimeReceived":1772460200,"TimeFlowStart":1772460127,"TimeFlowStartMs":1772460127120,
        "TimeFlowEndMs":1772460127370,"SrcAddr":"198.51.100.9","DstAddr":"192.0.2.7","Proto":6,"SrcPort":40000,
        "DstPort":22,"TcpFlags":2,"Packets":2,"Bytes":120}
        """);

    public static readonly string Own = OneLine("""
        {"start":"2026-03-02T14:02:07.120Z","end":"2026-03-02T14:02:07.370Z","src_ip":"198.51.100.9",
        "dst_ip":"192.0.2.7","src_port":40000,"dst_port":22,"protocol":"tcp","packets":2,"bytes":120,"tcp_flags":2,
        "src_as":0,"dst_as":0,"sampling":1,"exporter":null}
        """);

    public static IReadOnlyDictionary<string, string> ByName { get; } = new Dictionary<string, string>
    {
        ["zeek"] = Zeek,
        ["suricata"] = Suricata,
        ["suricata netflow"] = SuricataOneWay,
        ["goflow2"] = Goflow,
        ["goflow2 version 1"] = GoflowVersion1,
        ["own"] = Own,
    };

    private static string OneLine(string json) => json.ReplaceLineEndings("") + "\n";
}
