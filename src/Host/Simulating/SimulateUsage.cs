using Anomaly.Host.Commands;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using static Anomaly.Host.Simulating.SimulationSettings;

namespace Anomaly.Host.Simulating;

/// <summary>Refuses the settings of "simulate" that do not go together, before any work is done.</summary>
internal static class SimulateUsage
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
            if (settings.Get(Export) is not null && !isSending && invocation.Surroundings.OutputIsTerminal)
            {
                yield return "--export writes a pcap; redirect it to a file";
            }

            yield break;
        }

        if (isSending)
        {
            yield return "--send sends only simulated flows, never those of an input";
        }

        foreach (var name in GivenForDrawnLink(settings))
        {
            yield return $"--{name} is for a simulated link, not for an input";
        }

        if (settings.Get(Truth) is { } truth && invocation.Inputs.Any(input => IsSamePath(input, truth)))
        {
            yield return "--truth would overwrite the input";
        }
    }

    private static bool IsSamePath(string input, string truth) =>
        input.Length > 0 && Path.GetFullPath(input) == Path.GetFullPath(truth);

    private static IEnumerable<string> GivenForDrawnLink(SettingValues settings)
    {
        (ISetting Setting, bool IsGiven)[] all =
        [
            (Export, settings.Get(Export) is not null),
            (Start, settings.Get(Start) is not null),
            (Duration, settings.Get(Duration) is not null),
            (RecordsPerMinute, settings.Get(RecordsPerMinute) is not null),
            (Ipv4Only, settings.Get(Ipv4Only)),
            (Sample, settings.Get(Sample)),
        ];
        return all.Where(each => each.IsGiven).Select(each => each.Setting.Name);
    }
}
