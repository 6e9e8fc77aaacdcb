using System.Globalization;

namespace Anomaly.Ingest;

/// <summary>Makes text from the input safe to show on a terminal.</summary>
internal static class PrintableText
{
    private const int MaxQuoted = 48;

    public static string Line(string text) => string.Concat(text.Where(IsShown));

    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length <= MaxQuoted ? $"'{text}'" : $"'{text[..MaxQuoted]}...'";

    // Format characters include those that reverse the direction of writing.
    private static bool IsShown(char character) => char.GetUnicodeCategory(character) is not (
        UnicodeCategory.Control
        or UnicodeCategory.Format
        or UnicodeCategory.LineSeparator
        or UnicodeCategory.ParagraphSeparator);
}
