using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The sampling rate by which a record's counts are multiplied, and how far it can be trusted.</summary>
internal readonly record struct AppliedRate(uint Value, RateFault Fault = RateFault.None)
{
    /// <summary>Above this rate, one sample alone would look like a flood.</summary>
    public const uint MaxPlausible = 500_000;

    /// <summary>A rate of 256, 512 or 1024 with swapped bytes is a multiple of this.</summary>
    private const uint SwappedMultiple = 1 << 16;

    public static AppliedRate Unsampled => new(1);

    public static AppliedRate Missing => new(1, RateFault.Missing);

    public FlowTraits Traits => Fault > RateFault.Swapped ? FlowTraits.UncertainRate : FlowTraits.None;

    public static AppliedRate Stated(uint rate) => new(rate, rate > MaxPlausible ? RateFault.Implausible : default);

    /// <summary>Corrects the byte order of a NetFlow or IPFIX rate that is plausible only when swapped.</summary>
    public static AppliedRate InEitherByteOrder(uint rate)
    {
        var swapped = BinaryPrimitives.ReverseEndianness(rate);
        return rate > MaxPlausible && swapped < SwappedMultiple ? new(swapped, RateFault.Swapped) : Stated(rate);
    }

    /// <summary>
    /// For a rate inside a flow record, where RouterOS sends it with swapped bytes. If both byte orders are plausible,
    /// the lower rate is used, because it cannot invent a flood.
    /// </summary>
    public static AppliedRate InFlowRecord(uint rate) => rate <= MaxPlausible && rate % SwappedMultiple == 0
        ? new(BinaryPrimitives.ReverseEndianness(rate), RateFault.ProbablySwapped)
        : InEitherByteOrder(rate);

    /// <summary>For options without a sampler. Few routers swap these, so a possible swap is only doubted.</summary>
    public static AppliedRate OfWholeDomain(uint rate) => rate <= MaxPlausible && rate % SwappedMultiple == 0
        ? new(rate, RateFault.Implausible)
        : InEitherByteOrder(rate);

    /// <summary>Gives the flow this rate, and warns if it has a fault. Call it before the counts are set.</summary>
    public void ApplyTo(ref Flow flow, ExporterWarnings warnings)
    {
        flow.Sampling = Value;
        if (Fault != RateFault.None)
        {
            flow.Traits |= Traits;
            SamplingRateWarnings.Warn(this, flow.Exporter, warnings);
        }
    }
}
