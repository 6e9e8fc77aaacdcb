using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Commands;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(
    IReadOnlyList<string> Inputs,
    SettingValues Settings,
    Surroundings Surroundings,
    Func<SettingValues> RereadSettings,
    CancellationToken Cancellation);

/// <summary>A verb of the program. It fails by throwing; <see cref="CommandLine"/> makes a message of that.</summary>
internal interface ICommand
{
    string Description { get; }

    string Example { get; }

    bool TakesInputs { get; }

    bool NeedsInputs => TakesInputs;

    (string Name, string Description) Inputs => ("input", "Files, folders, or - for standard input.");

    IReadOnlyList<ISetting> Settings { get; }

    /// <summary>True for a command that answers Ctrl-C and SIGTERM itself, and may take a while to save.</summary>
    bool StopsByItself => false;

    /// <summary>Begins slow work while the arguments are still being parsed.</summary>
    /// <returns>What to dispose of when the run is over.</returns>
    IDisposable? Prepare() => null;

    /// <summary>What is wrong with settings that are each valid on their own; one line for each fault.</summary>
    IEnumerable<string> Check(SettingValues settings) => [];

    void Run(Invocation invocation);
}
