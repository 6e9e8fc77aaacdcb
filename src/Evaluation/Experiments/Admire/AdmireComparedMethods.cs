using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Detectors.Baselines.Gamma;
using Anomaly.Detectors.Baselines.Kl;
using Anomaly.Detectors.Baselines.Pca;
using Anomaly.Detectors.Baselines.Sketches;

namespace Anomaly.Evaluation.Experiments.Admire;

/// <summary>A row of ADMIRE's tables 5 and 6.</summary>
/// <param name="Published">TPR, FPR, DA, F, ED and 3DED.</param>
/// <param name="Detect">Receives the trace, and its entropies at the paper's sketch size.</param>
internal sealed record ComparedMethod(
    string Name, double[] Published, Func<Trace, TraceEntropies, IEnumerable<Address>> Detect);

/// <summary>The methods in ADMIRE's tables 5 and 6, with their published figures.</summary>
internal static class AdmireComparedMethods
{
    private static readonly AdmireOptions Loose = AdmireOptions.PaperLoose;
    private static readonly AdmireOptions Strict = AdmireOptions.PaperStrict;

    public static IReadOnlyList<ComparedMethod> All { get; } =
    [
        Admire(AdmireVariant.A1, Loose, [0.356, 0.00433, 0.0528, 0.092, 0.644, 1.145]),
        Admire(AdmireVariant.A2, Loose, [0.319, 0.00356, 0.0572, 0.097, 0.681, 1.163]),
        Admire(AdmireVariant.A3, Loose, [0.252, 0.00262, 0.0611, 0.0984, 0.748, 1.2]),
        Admire(AdmireVariant.A4, Loose, [0.384, 0.00488, 0.0506, 0.0894, 0.616, 1.132]),
        Admire(AdmireVariant.B, Loose, [0.243, 0.0027, 0.0567, 0.0921, 0.757, 1.209]),
        PacketPca(Loose, [0.198, 0.0022, 0.0582, 0.0899, 0.802, 1.237]),
        TwoStep(Loose, [0.155, 0.0019, 0.053, 0.0792, 0.845, 1.27]),
        Gamma(1, [0.242, 0.0035, 0.0456, 0.0767, 0.758, 1.219]),
        Kl(1, [0.205, 0.0028, 0.048, 0.0778, 0.7945, 1.24]),
        Admire(AdmireVariant.A1, Strict, [0.268, 0.00345, 0.05, 0.0843, 0.732, 1.199]),
        Admire(AdmireVariant.A2, Strict, [0.119, 0.00131, 0.058, 0.078, 0.881, 1.29]),
        Admire(AdmireVariant.A3, Strict, [0.1901, 0.0021, 0.0589, 0.09, 0.81, 1.242]),
        Admire(AdmireVariant.A4, Strict, [0.255, 0.0035, 0.0473, 0.0799, 0.745, 1.21]),
        Admire(AdmireVariant.B, Strict, [0.186, 0.00243, 0.0493, 0.078, 0.814, 1.251]),
        PacketPca(Strict, [0.108, 0.000863, 0.0781, 0.0907, 0.892, 1.283]),
        TwoStep(Strict, [0.077, 0.001, 0.048, 0.0591, 0.923, 1.33]),
        Gamma(1.3, [0.102, 0.00142, 0.047, 0.0644, 0.898, 1.31]),
        Kl(3, [0.066, 0.001, 0.0433, 0.0524, 0.934, 1.337]),
    ];

    private static ComparedMethod Admire(AdmireVariant variant, AdmireOptions options, double[] published) => new(
        FormattableString.Invariant($"{variant.Name()}, θ = {options.Theta}"),
        published,
        (_, entropies) => entropies.Vote(variant, options.Theta).AtLeast(options.Votes[(int)variant]));

    private static ComparedMethod PacketPca(AdmireOptions options, double[] published) => new(
        FormattableString.Invariant($"packet PCA, θ = {options.Theta}"),
        published,
        (trace, _) => PacketCountPca.Detect(trace, options));

    private static ComparedMethod TwoStep(AdmireOptions options, double[] published) => new(
        FormattableString.Invariant($"two-step, θ = {options.Theta}"),
        published,
        (trace, _) => TwoStepSketches.Detect(trace, options));

    private static ComparedMethod Gamma(double alpha, double[] published) => new(
        FormattableString.Invariant($"gamma, α = {alpha}"),
        published,
        (trace, _) => MultiScaleGamma.Detect(trace, new GammaOptions { Threshold = alpha }));

    private static ComparedMethod Kl(double sigmas, double[] published) => new(
        FormattableString.Invariant($"KL, {sigmas}σ"),
        published,
        (trace, _) => KlDetector.Detect(trace.FlowsByBin, new KlOptions { Threshold = sigmas })
            .SelectMany(alarm => alarm.Flows)
            .Select(flow => flow.Source));
}
