using System.Buffers.Binary;
using Anomaly.Core;
using static System.FormattableString;

namespace Anomaly.Ingest;

/// <summary>Tells the operator about a faulty sampling rate.</summary>
internal static class SamplingRateWarnings
{
    private const string Consequence = "; nothing is banned on these records. Set the rate with --exporter-sampling";

    public static void Warn(AppliedRate rate, Address exporter, ExporterWarnings warnings)
    {
        var kind = rate.Fault switch
        {
            RateFault.Swapped or RateFault.ProbablySwapped => FileProblem.SwappedSamplingRate,
            RateFault.Implausible => FileProblem.ImplausibleSamplingRate,
            _ => FileProblem.MissingSamplingRate,
        };
        if (warnings.IsDue(kind, exporter))
        {
            warnings.Warn(kind, exporter, Describe(rate));
        }
    }

    private static string Describe(AppliedRate rate)
    {
        var swapped = Invariant($"states the sampling rate {BinaryPrimitives.ReverseEndianness(rate.Value)}, which is");
        return rate.Fault switch
        {
            RateFault.Swapped => $"{swapped} 1 in {rate.Value} with its bytes swapped; 1 in {rate.Value} is used",
            RateFault.ProbablySwapped => $"{swapped} read as 1 in {rate.Value} with its bytes swapped{Consequence}",
            RateFault.Implausible => $"states the implausible sampling rate 1 in {rate.Value}{Consequence}",
            RateFault.Guessed =>
                $"has announced no sampling rate for some records, so 1 in {rate.Value} is assumed{Consequence}",
            _ => $"samples, but has announced no sampling rate for some records, which are not scaled{Consequence}",
        };
    }
}
