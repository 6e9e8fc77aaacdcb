using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Commands;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(
    IReadOnlyList<string> Inputs,
    SettingValues Settings,
    ProcessContext ProcessContext,
    Func<SettingValues> RereadSettings,
    CancellationToken Cancellation);

/// <summary>A subcommand. It fails by throwing, and <see cref="CommandLine"/> prints the message.</summary>
internal interface ICommand
{
    string Description { get; }

    string Example { get; }

    bool TakesInputs { get; }

    bool NeedsInputs => TakesInputs;

    (string Name, string Description) Inputs => ("input", "Files, folders, or - for standard input.");

    IReadOnlyList<ISetting> Settings { get; }

    /// <summary>True for a command that handles Ctrl-C and SIGTERM itself, and may need time to save.</summary>
    bool StopsByItself => false;

    /// <summary>Begins slow work while the arguments are still being parsed.</summary>
    /// <returns>What to dispose of when the run is over.</returns>
    IDisposable? Prepare() => null;

    /// <summary>
    /// Checks the combination of settings, each already valid on its own. Returns one line per error.
    /// </summary>
    IEnumerable<string> Check(SettingValues settings) => [];

    void Run(Invocation invocation);
}
