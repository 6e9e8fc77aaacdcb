using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

// Less common formats of values. They are tried only when the plain format fails, so clean tables stay fast.
internal ref partial struct RowCells
{
    private const int MaxTimeLength = 96;
    private const double MaxMeasure = 1e30;

    /// <summary>A time whose date may be in a separate column.</summary>
    public long Time(TableColumn date, TableColumn clock, TimestampParser times) =>
        Has(date) && TryJoin(Text(date), Text(clock), times, out var time) ? time : Time(clock, times);

    /// <summary>A number of units, or h:mm:ss, in microseconds; zero when unknown.</summary>
    public long Duration(TableColumn column, long microsecondsPerUnit)
    {
        var text = Text(column);
        if (text.IsEmpty)
        {
            return 0;
        }

        if (text.Count(':') == 2 && TryParseClockSpan(text, out var span))
        {
            return span;
        }

        if (Numbers.TryParse(text, isCount: false, out decimal units) && units is >= 0 and < 1e12m)
        {
            return (long)Math.Round(units * microsecondsPerUnit);
        }

        Reject(column, SkipReason.BadTime, "a duration");
        return 0;
    }

    /// <summary>An address that may have its port attached: 192.0.2.1:80 or [2001:db8::1]:80.</summary>
    public Address Endpoint(TableColumn column, out ushort port)
    {
        port = 0;
        var text = Text(column);
        if (Core.Address.TryParse(text, out var address))
        {
            return address;
        }

        var colon = text.LastIndexOf(':');
        var hasPort = colon > 0 && (text[colon - 1] == ']' || text.IndexOf(':') == colon);
        var host = hasPort ? text[..colon] : text;
        var isValid = Core.Address.TryParse(host is ['[', .. var inner, ']'] ? inner : host, out address)
            && (!hasPort || ushort.TryParse(text[(colon + 1)..], NumberStyles.None, provider: null, out port));
        return isValid ? address : Address(column);
    }

    /// <summary>An address as one hexadecimal number, such as c0000201.</summary>
    public Address HexAddress(TableColumn column) =>
        IntegerAddressParser.TryParseHex(Text(column), out var address) ? address : Address(column);

    /// <summary>64500 or AS64500; zero when unknown.</summary>
    public uint AsNumber(TableColumn column) =>
        Text(column) is ['A' or 'a', 'S' or 's', .. var digits]
        && uint.TryParse(digits, NumberStyles.AllowLeadingWhite, provider: null, out var number)
            ? number
            : (uint)(Number(column, uint.MaxValue) ?? 0);

    public TcpControl Flags(TableColumn column)
    {
        var text = Text(column);
        if (DecimalParser.TryParseWhole(text, out var bits) && bits <= ushort.MaxValue)
        {
            return (TcpControl)bits;
        }

        return TcpFlagParser.TryParse(text, out var flags) ? flags : (TcpControl)(Number(column, ushort.MaxValue) ?? 0);
    }

    /// <summary>Any number; NaN when unknown.</summary>
    public double Measure(TableColumn column)
    {
        var text = Text(column).TrimEnd("% ");
        var value = double.NaN;
        if (!text.IsEmpty && !(Numbers.TryParse(text, isCount: false, out value) && Math.Abs(value) <= MaxMeasure))
        {
            Reject(column, SkipReason.BadValue, "a number");
        }

        return value;
    }

    private static bool TryJoin(ReadOnlySpan<char> date, ReadOnlySpan<char> clock, TimestampParser times, out long time)
    {
        // A spreadsheet or a data frame may have added midnight to the date.
        date = date.EndsWith("00:00:00") ? date[..^"00:00:00".Length].TrimEnd(" T") : date;
        Span<char> joined = stackalloc char[MaxTimeLength];
        time = 0;
        return !clock.IsEmpty && joined.TryWrite($"{date} {clock}", out var length)
            && times.TryParse(joined[..length], out time);
    }

    private static bool TryParseClockSpan(ReadOnlySpan<char> text, out long microseconds)
    {
        var isValid = TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var span);
        microseconds = span.Ticks / TimeSpan.TicksPerMicrosecond;
        return isValid && text[..text.IndexOf(':')] is [_] or ['0' or '1', _] or ['2', < '4'];
    }

    private readonly bool TryParseLocalizedTime(ReadOnlySpan<char> text, TimestampParser times, out long time)
    {
        time = 0;
        return _numbers is not null
            && !LocalizedNumberParser.IsAmbiguous(text)
            && _numbers.TryRewrite(
                text, isCount: false, stackalloc char[LocalizedNumberParser.MaxNumberLength], out var plain)
            && LocalizedNumberParser.IsNumber(text)
            && times.TryParse(plain, out time);
    }

    private readonly bool TryParseLocalizedCount(ReadOnlySpan<char> text, out ulong count)
    {
        var isCount = Numbers.TryParse(text, isCount: true, out decimal number)
            && decimal.IsInteger(number)
            && number is >= 0 and <= ulong.MaxValue;
        count = isCount ? (ulong)number : 0;
        return isCount;
    }

    // 6.0 from a data frame, "TCP (6)" or "6 (TCP)".
    private readonly bool TryParseProtocolVariant(ReadOnlySpan<char> text, out byte protocol)
    {
        if (text.IndexOf('(') is > 0 and var bracket && text[^1] == ')')
        {
            return IpProtocol.TryParse(text[(bracket + 1)..^1], out protocol)
                || IpProtocol.TryParse(text[..bracket].TrimEnd(), out protocol);
        }

        var isValid = TryParseLocalizedCount(text, out var number) && number <= byte.MaxValue;
        protocol = (byte)number;
        return isValid;
    }
}
