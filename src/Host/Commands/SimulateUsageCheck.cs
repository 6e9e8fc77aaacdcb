using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Anomaly.Simulation;
using static Anomaly.Host.Simulating.SimulationSettings;

namespace Anomaly.Host.Commands;

/// <summary>Rejects conflicting settings of "simulate" before any work is done.</summary>
internal static class SimulateUsageCheck
{
    public static void Check(Invocation invocation)
    {
        if (Faults(invocation).ToList() is [_, ..] faults)
        {
            throw new CommandException(ExitStatus.WrongUsage, string.Join('\n', faults));
        }
    }

    private static IEnumerable<string> Faults(Invocation invocation)
    {
        var settings = invocation.Settings;
        var isSending = settings.Get(Send) is not null;
        if (settings.Get(Rate) is not null && !isSending)
        {
            yield return "--rate needs --send";
        }

        if (invocation.Inputs.Count == 0)
        {
            if (settings.Get(Export) is not null && !isSending && invocation.ProcessContext.OutputIsTerminal)
            {
                yield return "--export writes a pcap; redirect it to a file";
            }

            yield break;
        }

        if (isSending)
        {
            yield return "--send sends only simulated flows, never those of an input";
        }

        foreach (var name in GivenForScenarioLink(settings))
        {
            yield return $"--{name} is for a simulated link, not for an input";
        }

        if (settings.Get(Scenario) == Scenarios.BackboneName)
        {
            yield return "--scenario backbone aims at the simulated link's own addresses, so it takes no input";
        }

        if (settings.Get(Truth) is { } truth && invocation.Inputs.Any(input => IsSamePath(input, truth)))
        {
            yield return "--truth would overwrite the input";
        }
    }

    private static bool IsSamePath(string input, string truth) =>
        input.Length > 0 && Path.GetFullPath(input) == Path.GetFullPath(truth);

    private static IEnumerable<string> GivenForScenarioLink(SettingValues settings)
    {
        (ISetting Setting, bool IsGiven)[] all =
        [
            (Export, settings.Get(Export) is not null),
            (Start, settings.Get(Start) is not null),
            (Duration, settings.Get(Duration) is not null),
            (RecordsPerMinute, settings.Get(RecordsPerMinute) is not null),
            (View, settings.Get(View) is not null),
            (Ipv4Only, settings.Get(Ipv4Only)),
            (Sample, settings.Get(Sample)),
        ];
        return all.Where(each => each.IsGiven).Select(each => each.Setting.Name);
    }
}
