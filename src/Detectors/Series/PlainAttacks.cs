using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>Traffic that is never taken for usual just because it was there from the first minute.</summary>
internal static class PlainAttacks
{
    private const int SmallestAmplifiedPacket = 200;
    private const double DominantShare = 0.8;

    /// <summary>
    /// Parts of connections or datagrams without the rest, or large reflected packets, with next to nothing else
    /// beside them; and anything but sessions that is nearly all of the link, as in a capture of an attack.
    /// </summary>
    public static bool Includes(TrafficKey key, BinSketch bin)
    {
        var targets = bin.Targets;
        var tally = targets[key];
        if (key.Shape != Shape.Session && tally.Packets >= DominantShare * bin.Link.Total.Packets)
        {
            return true;
        }

        var isSuspicious = key.Shape switch
        {
            Shape.Syn or Shape.SynAck or Shape.Rst or Shape.OddFlags or Shape.Fragment => key.Target.IsHost,
            Shape.Reflected => tally.BytesPerPacket >= SmallestAmplifiedPacket,
            _ => false,
        };
        if (!isSuspicious)
        {
            return false;
        }

        var others = 0.0;
        foreach (var shape in Shapes.All)
        {
            var isOther = shape != key.Shape && shape != Shape.Fragment;
            others += isOther && targets.TryGetValue(key with { Shape = shape }, out var other) ? other.Packets : 0;
        }

        return tally.Packets >= DominantShare * (tally.Packets + others);
    }
}
