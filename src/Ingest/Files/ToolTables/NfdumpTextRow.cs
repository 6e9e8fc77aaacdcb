namespace Anomaly.Ingest;

/// <summary>
/// Splits a line of nfdump's aligned text into cells. Wide values push the later ones to the right, so the line is
/// split at blanks, not at positions.
/// </summary>
internal sealed class NfdumpTextRow : ICellSource
{
    private const string Blanks = " \t\"\u00A0\uFEFF\u001A\0";
    private const int DotsInIpv4 = 3;

    private readonly char[] _line = new char[BoundedLineReader.MaxLineLength + 1];
    private readonly List<Range> _values = [];
    private readonly List<Range> _cells = [];

    /// <summary>The number of values in the last line, which should be the number of titles.</summary>
    public int ValueCount => _values.Count;

    public ReadOnlySpan<char> this[int index] => _line.AsSpan(_cells[index]);

    /// <summary>False if the line does not have one value for each title.</summary>
    public bool TryRead(ReadOnlySpan<char> line, NfdumpTextLayout layout)
    {
        _values.Clear();
        _cells.Clear();
        if (!line.TryCopyTo(_line))
        {
            return false;
        }

        FindValues(line);
        if (_values.Count != layout.HasPort.Length)
        {
            return false;
        }

        for (var index = 0; index < _values.Count; index++)
        {
            AddCells(_values[index], layout.HasPort[index]);
        }

        return true;
    }

    // "2026-03-02 12:00:00.000", "1d 01:00:00.000" and "1.2 M" are one value each.
    private static bool Continues(ReadOnlySpan<char> previous, ReadOnlySpan<char> word) =>
        previous is [>= '0' and <= '9', ..]
        && (word is "K" or "M" or "G" or "T"
            || (previous is [_, _, _, _, '-', _, _, '-', _, _] or [_, 'd'] or [_, _, 'd'] && word is [_, _, ':', ..]));

    /// <summary>192.0.2.1:80 or 2001:db8::1.80, and for ICMP 192.0.2.1:3.1 or 2001:db8::1.128.0.</summary>
    /// <returns>The index of the mark before the port; negative if there is none.</returns>
    private static int FindPortMark(ReadOnlySpan<char> endpoint)
    {
        var colon = endpoint.LastIndexOf(':');
        if (endpoint.Count(':') <= 1)
        {
            return colon;
        }

        // An IPv6 address may end in an IPv4 address, whose dots come first.
        var dotsToPass = endpoint[colon..].Count('.') > DotsInIpv4 ? DotsInIpv4 : 0;
        for (var at = colon; at < endpoint.Length; at++)
        {
            if (endpoint[at] == '.' && dotsToPass-- == 0)
            {
                return at;
            }
        }

        return -1;
    }

    private void FindValues(ReadOnlySpan<char> line)
    {
        foreach (var word in line.SplitAny(Blanks))
        {
            if (line[word] is "" or "->" or "<->")
            {
                continue;
            }

            if (_values.Count > 0 && Continues(line[_values[^1]], line[word]))
            {
                _values[^1] = _values[^1].Start..word.End;
            }
            else
            {
                _values.Add(word);
            }
        }
    }

    private void AddCells(Range value, bool hasPort)
    {
        var text = _line.AsSpan(value);
        var start = value.Start.Value;
        var mark = hasPort ? FindPortMark(text) : -1;
        var first = mark < 0 ? text : text[..mark];

        // With a geolocation database, the country follows the address: 192.0.2.1(CH).
        _cells.Add(start..(start + (first is [.. var address, '(', _, _, ')'] ? address.Length : first.Length)));
        if (hasPort)
        {
            _cells.Add(mark < 0 ? default : (start + mark + 1)..value.End);
        }
    }
}
