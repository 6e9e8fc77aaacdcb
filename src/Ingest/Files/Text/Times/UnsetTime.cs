using System.Text.RegularExpressions;

namespace Anomaly.Ingest;

/// <summary>Recognises what tools print for a time that the exporter left out: zero, in any form and zone.</summary>
internal static partial class UnsetTime
{
    public static bool Matches(ReadOnlySpan<char> text) => text is ['0', ..] or ['1', '9', ..] && Zero().IsMatch(text);

    [GeneratedRegex(@"^(0(\.0+)?$|0000-00-00|(1970-01-01|1969-12-31)[T ]\d\d:(00|30|45):00(\.0+)?($|[Z+-]))")]
    private static partial Regex Zero();
}
