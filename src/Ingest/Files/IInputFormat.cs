using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>A kind of file. One instance reads all such files of a pass, so it can carry state between them.</summary>
internal interface IInputFormat
{
    /// <summary>The name in the list of formats that is shown when a file is not recognised.</summary>
    string Name { get; }

    /// <summary>Checks the beginning of the content, without consuming it.</summary>
    bool Recognises(InputContent content);

    /// <summary>Reads to the end and skips bad records. False when the whole file is rejected.</summary>
    bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection);
}
