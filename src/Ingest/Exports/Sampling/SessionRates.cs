namespace Anomaly.Ingest;

/// <summary>The announced sampling rates that apply to the records from one source port.</summary>
/// <param name="IsBorrowed">Whether they come from another port, which may belong to another router.</param>
internal readonly record struct SessionRates(SamplingRates Rates, bool IsBorrowed)
{
    public AppliedRate Find(ulong? sampler, ulong? inputInterface, ushort template)
    {
        var rate = Rates.Find(sampler, inputInterface, template);
        return IsBorrowed && rate.Value > 1 ? rate with { Fault = RateFault.Guessed } : rate;
    }
}
