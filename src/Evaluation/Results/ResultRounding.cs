using System.Globalization;
using System.Text.Json.Nodes;

namespace Anomaly.Evaluation.Results;

/// <summary>Rounds the figures of results to significant digits.</summary>
internal static class ResultRounding
{
    /// <summary>Null for an undefined figure, such as 0 divided by 0.</summary>
    public static JsonNode? Of(double? value) =>
        value is { } number && double.IsFinite(number) ? Rounded(number, digits: 6) : null;

    public static double Rounded(double number, int digits) =>
        double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
