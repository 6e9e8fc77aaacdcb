namespace Anomaly.Ingest;

/// <summary>
/// Distinguishes a quoted cell that spans lines from a stray quote, which would merge the rows after it into one cell.
/// </summary>
internal static class StrayQuoteFilter
{
    private const string LineBreaks = "\r\n";
    private const int MaxMultilineCellLength = 1024;

    /// <summary>Turns stray quotes into apostrophes. Returns the length of the lines that could be checked.</summary>
    /// <param name="separator">Null where quotes never make a cell span lines.</param>
    public static int ReplaceStrayQuotes(Span<char> lines, char? separator)
    {
        var position = 0;
        while (lines[position..].IndexOf('"') is >= 0 and var distance)
        {
            var start = position + lines.Slice(position, distance).LastIndexOfAny(LineBreaks) + 1;
            var lineBreak = lines[start..].IndexOfAny(LineBreaks);
            var line = lineBreak < 0 ? lines[start..] : lines.Slice(start, lineBreak);
            position = start + line.Length;
            if (line.Count('"') % 2 == 0)
            {
                continue;
            }

            var rest = lines[position..];
            if (separator is { } mark && OpensCell(line, mark) && EndOfRow(rest, mark) is { } length)
            {
                position += length;
            }
            else if (start > 0 && rest.Length < MaxMultilineCellLength)
            {
                return start;
            }
            else
            {
                line[line.LastIndexOf('"')] = '\'';
            }
        }

        return lines.Length;
    }

    private static bool OpensCell(ReadOnlySpan<char> line, char separator)
    {
        var (opening, isOpen) = (0, false);
        for (var index = 0; index < line.Length; index++)
        {
            if (line[index] == '"')
            {
                isOpen = !isOpen;
                opening = isOpen && line[..index] is not [.., '"'] ? index : opening;
            }
        }

        return opening == 0 || line[opening - 1] == separator;
    }

    /// <summary>Null unless a quote nearby ends the open cell, and the rest of its line leaves none open.</summary>
    private static int? EndOfRow(ReadOnlySpan<char> text, char separator)
    {
        var limit = Math.Min(text.Length, MaxMultilineCellLength);
        for (var index = 1; index < limit; index++)
        {
            if (text[index..] is ['"', '"', ..])
            {
                index++;
            }
            else if (text[index] == '"')
            {
                var after = text[(index + 1)..];
                var tail = after.IndexOfAny(LineBreaks) is >= 0 and var lineBreak ? after[..lineBreak] : after;
                var endsCell = text[index - 1] != separator && (tail.IsEmpty || tail[0] == separator);
                return endsCell && tail.Count('"') % 2 == 0 ? index + 1 + tail.Length : null;
            }
        }

        return null;
    }
}
