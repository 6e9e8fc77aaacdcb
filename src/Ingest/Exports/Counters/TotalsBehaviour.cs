namespace Anomaly.Ingest;

/// <summary>
/// Learns whether an exporter's totals run on from one record of a flow to the next, when its times do not tell.
/// </summary>
/// <remarks>
/// Some exporters, such as YAF, begin their totals anew with each record. Those fall about as often as they rise.
/// Totals that run on never fall, and the second record of a steady flow doubles them.
/// </remarks>
internal sealed class TotalsBehaviour
{
    private const int MaxLead = 64;
    private const int WeightOfFall = 4;
    private const double ClearRise = 1.5;

    private int _leadOfRises;

    /// <summary>Takes the totals of two successive records, and tells whether the second includes the first.</summary>
    public bool RunOn(long previous, long next)
    {
        var vote = next <= previous ? -WeightOfFall : next >= ClearRise * previous || _leadOfRises > 0 ? 1 : 0;
        _leadOfRises = Math.Clamp(_leadOfRises + vote, -MaxLead, MaxLead);
        return _leadOfRises > 0 && next > previous;
    }
}
