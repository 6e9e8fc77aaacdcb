namespace Anomaly.Ingest.Tests;

/// <summary><see cref="SampleFlow.Dropped"/> as each tool writes it, with line breaks between the keys.</summary>
internal static class CollectorJsonSamples
{
    public const string Own = """
        {"start":"2026-04-05T09:30:15.250Z","end":"2026-04-05T09:30:17.750Z","src_ip":"192.0.2.33",
        "dst_ip":"100.64.3.7","src_port":51000,"dst_port":8443,"protocol":"tcp","packets":12,"bytes":3400,
        "tcp_flags":18,"exporter":"192.0.2.1","in_if":5,"out_if":9,"dropped":true}
        """;

    public const string Goflow = """
        {"type":"IPFIX","time_flow_start_ns":1775381415250000000,"time_flow_end_ns":1775381417750000000,
        "sampler_address":"192.0.2.1","src_addr":"192.0.2.33","dst_addr":"100.64.3.7","proto":"TCP","src_port":51000,
        "dst_port":8443,"tcp_flags":18,"packets":12,"bytes":3400,"in_if":5,"out_if":9,"forwarding_status":130}
        """;

    public const string Nfdump = """
        {
            "type" : "FLOW", "first" : "2026-04-05T09:30:15.250", "last" : "2026-04-05T09:30:17.750",
            "received" : "2026-04-05T09:31:00.000", "in_packets" : 12, "in_bytes" : 3400, "proto" : 6,
            "tcp_flags" : "...A..S.", "src_port" : 51000, "dst_port" : 8443, "src4_addr" : "192.0.2.33",
            "dst4_addr" : "100.64.3.7", "input_snmp" : 5, "output_snmp" : 9, "fwd_status" : 130,
            "ip4_router" : "192.0.2.1", "label" : "a \"}\" in text"
        }
        """;

    public const string Pmacct = """
        {"event_type": "purge", "peer_ip_src": "192.0.2.1", "iface_in": 5, "iface_out": 9, "ip_src": "192.0.2.33",
        "ip_dst": "100.64.3.7", "port_src": 51000, "port_dst": 8443, "tcp_flags": "18", "fwd_status": "130",
        "ip_proto": "tcp", "sampling_rate": 0, "timestamp_start": "2026-04-05 09:30:15.250000",
        "timestamp_end": "2026-04-05 09:30:17.750000", "packets": 12, "bytes": 3400}
        """;

    public const string Filebeat = """
        {"@timestamp":"2026-04-05T09:31:00.000Z","event":{"category":["network"]},"observer":{"ip":["192.0.2.1"]},
        "source":{"ip":"192.0.2.33","port":51000,"packets":12,"bytes":3400},
        "destination":{"ip":"100.64.3.7","port":8443},"network":{"iana_number":"6","packets":12,"bytes":3400},
        "netflow":{"type":"netflow_flow","exporter":{"address":"192.0.2.1:4444"},"tcp_control_bits":18,
        "flow_start_milliseconds":"2026-04-05T09:30:15.250Z","flow_end_milliseconds":"2026-04-05T09:30:17.750Z",
        "ingress_interface":5,"egress_interface":9,"firewall_event":3}}
        """;

    public static IReadOnlyDictionary<string, string> ByName { get; } = new Dictionary<string, string>
    {
        ["own"] = Own,
        ["goflow2"] = Goflow,
        ["nfdump"] = Nfdump,
        ["nfdump 1.6"] = Nfdump.Replace("\"first", "\"t_first").Replace("\"last", "\"t_last"),
        ["pmacct"] = Pmacct,
        ["pmacct with words"] = Pmacct.Replace("\"18\"", """["ACK","SYN"]""").Replace("130", "DROPPED ACL drop"),
        ["filebeat"] = Filebeat,
        ["filebeat with event times"] = Filebeat
            .Replace("\"category\"", "\"start\":1775381415250,\"end\":1775381417750,\"category\"")
            .Replace("_milliseconds", "_other"),
        ["elasticsearch"] = $$"""{"_index":"flows","_source":{{Filebeat}}}""",
    };

    public static string Line(string json) => json.ReplaceLineEndings("") + "\n";
}
