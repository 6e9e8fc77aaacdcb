using System.Globalization;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>Why a rule did not report a suspect.</summary>
/// <param name="Measure">What was measured, such as "times the usual".</param>
internal sealed record RuleRejection(string Reason, string Measure, double Value, double Threshold)
{
    public override string ToString() =>
        $"{Reason} ({Measure}: {TextOf(Value)}, threshold {TextOf(Threshold)})";

    private static string TextOf(double number) => double.IsFinite(number)
        ? number.ToString(Math.Abs(number) < 100 ? "0.##" : "N0", CultureInfo.InvariantCulture)
        : "unbounded";
}

/// <summary>The result of a rule for one suspect: a finding, rejections, or both.</summary>
/// <param name="Rejections">Each with the part of the traffic that it is about.</param>
internal sealed record RuleResult(Finding? Finding, IReadOnlyList<(string Subject, RuleRejection Why)> Rejections)
{
    public static RuleResult Found(Finding finding) => new(finding, []);

    public static RuleResult Rejected(string subject, RuleRejection why) => new(Finding: null, [(subject, why)]);
}
