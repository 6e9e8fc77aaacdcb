using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Where a flood comes from: one host, own infected hosts, reflectors, or spoofed addresses.</summary>
internal sealed class FloodSources
{
    private readonly AnomalyBuildInputs _context;
    private readonly Direction _direction;
    private readonly bool _ipv6;
    private readonly ulong _firstId;

    public FloodSources(
        FloodSpec spec, FloodPacketPattern signature, AnomalyBuildInputs context, bool ipv6, Prng random)
    {
        _context = context;
        _direction = spec.Direction;
        _ipv6 = ipv6;
        _firstId = random.Bits();
        if (spec.SingleSource || spec.Source is not null)
        {
            OnlyHost = spec.Source ?? context.Sender(_direction, _firstId, ipv6);
            Count = 1;
        }
        else if (spec.HugeFlows is { } flows)
        {
            Count = flows;
        }
        else if (_direction != Direction.Incoming)
        {
            Count = random.Between(20, 200);
        }
        else if (signature.IsReflected)
        {
            Count = (int)random.LogUniform(300, 10_000);
        }
    }

    public Address? OnlyHost { get; }

    /// <summary>The number of sources. Null when the addresses are spoofed, and so unlimited.</summary>
    public int? Count { get; }

    public Address Member(long number) => OnlyHost ?? _context.Sender(_direction, _firstId + (ulong)number, _ipv6);

    public Address Draw(Prng random) => Member(Count is { } count ? random.Below(count) : (long)random.Bits());
}
