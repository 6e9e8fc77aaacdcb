using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Mitigation.Script;

/// <summary>A host for which the script has been called with "ban", and not yet successfully with "unban".</summary>
/// <param name="IsSettled">False while a call is running or must be repeated.</param>
internal sealed record ScriptNote(Prefix Host, Direction Direction, long Pps, bool IsSettled)
{
    public string[] ArgumentsFor(bool ban) =>
        [Host.ToString(), WireName.Of(Direction), Pps.ToString(CultureInfo.InvariantCulture), ban ? "ban" : "unban"];
}

/// <summary>The progress of the script calls for one host.</summary>
internal sealed class NotifyScriptHostState(ScriptNote note)
{
    public ScriptNote Note { get; set; } = note;

    public Task? Call { get; set; }

    /// <summary>Whether the latest call was "ban".</summary>
    public bool IsBanning { get; set; } = true;

    public int Failures { get; set; }

    public DateTimeOffset NotBefore { get; set; }
}
