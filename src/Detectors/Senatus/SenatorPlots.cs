using Anomaly.Core;

namespace Anomaly.Detectors.Senatus;

/// <summary>Plots how far the SENATUS senators are above their medians.</summary>
internal static class SenatorPlots
{
    private const int Listed = 6;

    /// <summary>For each feature, the senators of the window's last bin that have risen most.</summary>
    public static Plot[] Of(SmallFlowHistograms[] window, SenatusOptions options) =>
        Array.ConvertAll(Enum.GetValues<Feature>(), feature => Of(feature, window, options));

    private static Plot Of(Feature feature, SmallFlowHistograms[] window, SenatusOptions options)
    {
        var histograms = Array.ConvertAll(window, bin => bin.Of(Heuristic.FewPackets, feature));
        var flowsPerSeen = window[^1].FlowsPerSeen;
        var votes = SenatorVoting.Vote(histograms, flowsPerSeen, options);
        var senators = histograms[^1].Values
            .Take(options.Senators)
            .Select(senator => (
                Name: NameOf(senator, feature) + (votes.ContainsKey(senator) ? ", votes" : ""),
                Rise: SenatorVoting.Deviations(histograms, senator, flowsPerSeen)[^1]))
            .OrderByDescending(senator => senator.Rise)
            .Take(Listed)
            .ToArray();

        var curve = Curve.Of("rise", CurveRole.Observed, senators.Select(senator => senator.Rise));
        return new Plot(PlotKind.Bars, TitleOf(feature), [curve])
        {
            Names = Array.ConvertAll(senators, senator => senator.Name),
            Unit = "σ",
            Threshold = options.VoteThreshold,
        };
    }

    /// <summary>A subnet that replaces an AS is shown as a hash, because only its hash is stored.</summary>
    private static string NameOf(ulong senator, Feature feature) => feature switch
    {
        Feature.SourcePort or Feature.DestinationPort => $"port {senator}",
        _ => senator <= uint.MaxValue ? $"AS{senator}" : $"subnet #{(ushort)senator:x4}",
    };

    private static string TitleOf(Feature feature) => feature switch
    {
        Feature.SourceNetwork => "Source networks",
        Feature.DestinationNetwork => "Target networks",
        Feature.SourcePort => "Source ports",
        _ => "Target ports",
    };
}
