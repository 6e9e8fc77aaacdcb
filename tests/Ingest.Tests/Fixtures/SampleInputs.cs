using System.IO.Compression;
using System.Text;

namespace Anomaly.Ingest.Tests;

/// <summary>Small inputs for tests that care about something other than the format.</summary>
internal static class SampleInputs
{
    public const string ZeekHeader =
        "#separator \\x09\n#path\tconn\n#fields\tts\tuid\tid.orig_h\tid.orig_p\tid.resp_h\tid.resp_p\tproto\tduration"
        + "\tconn_state\thistory\torig_pkts\torig_ip_bytes\tresp_pkts\tresp_ip_bytes\n";

    public const string ZeekDnsLog =
        "#separator \\x09\n#path\tdns\n#fields\tts\tid.orig_h\tid.resp_h\tquery\n1\t10.0.0.1\t10.0.0.2\texample.org\n";

    /// <summary>One flow at each of the times, in seconds. The byte count is the row's number, from 0.</summary>
    public static string Csv(params IEnumerable<int> times) =>
        "start,src_ip,dst_ip,bytes\n" + string.Concat(times.Select((time, row) => $"{time},10.0.0.1,10.0.0.2,{row}\n"));

    /// <summary>A conn log with the given rows, in which spaces stand for tabs.</summary>
    public static string Zeek(params IEnumerable<string> rows) =>
        ZeekHeader + string.Concat(rows.Select(row => row.Replace(' ', '\t') + "\n"));

    public static byte[] Compress(string method, string text)
    {
        var output = new MemoryStream();
        using (Stream compressor = method == "gzip"
            ? new GZipStream(output, CompressionLevel.Optimal)
            : new ZstdSharp.CompressionStream(output))
        {
            compressor.Write(Encoding.UTF8.GetBytes(text));
        }

        return output.ToArray();
    }
}
