using System.Text;
using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

/// <summary>What reading some input gave.</summary>
internal sealed record ReadOutcome(List<Flow> Flows, ReadReport Report)
{
    /// <summary>The skip counts as "reason=count", separated by spaces.</summary>
    public string Skipped => string.Join(' ', Report.Skipped.Select(pair => $"{pair.Key}={pair.Value}"));

    public static InputSet Piped(byte[] content) => InputSet.Resolve(["-"], () => new MemoryStream(content));

    public static InputSet Piped(string text) => Piped(Encoding.UTF8.GetBytes(text));

    public static InputSet Files(params string[] paths) => InputSet.Resolve(paths, () => Stream.Null);

    public static ReadOutcome Of(byte[] content, ReadOptions? options = null) => Of(Piped(content), options);

    public static ReadOutcome Of(string text, ReadOptions? options = null) => Of(Piped(text), options);

    public static ReadOutcome Of(InputSet inputs, ReadOptions? options = null)
    {
        var sink = new CollectingSink();
        var report = inputs.Read(sink, options ?? new ReadOptions(), CancellationToken.None);
        return new ReadOutcome(sink.Flows, report);
    }
}
