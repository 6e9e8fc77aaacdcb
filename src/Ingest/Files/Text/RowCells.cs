using Anomaly.Core;
using nietras.SeparatedValues;

namespace Anomaly.Ingest;

/// <summary>
/// Typed access to the cells of one row. A bad cell reads as a default value and the first one is remembered, so that
/// a format can read a whole record and then check once. An absent column, an empty cell and "-" all mean unknown.
/// </summary>
internal ref partial struct RowCells
{
    private static readonly LocalizedNumberParser PointNumbers = new((_, _) => '.');

    private readonly SepReader.Row _row;
    private readonly ICellSource? _source;
    private readonly LocalizedNumberParser? _numbers;
    private SkipReason _reason;
    private string? _problem;

    public RowCells(SepReader.Row row) => _row = row;

    /// <summary>For a table that a person saved, with local numbers and words such as n/a for unknown.</summary>
    public RowCells(SepReader.Row row, LocalizedNumberParser numbers)
    {
        _row = row;
        _numbers = numbers;
    }

    /// <summary>Lets the code that reads a table's row read the same record from JSON or aligned text.</summary>
    public RowCells(ICellSource source) => _source = source;

    public readonly bool AreValid => _problem is null;

    private readonly LocalizedNumberParser Numbers => _numbers ?? PointNumbers;

    public readonly ReadOnlySpan<char> Text(TableColumn column)
    {
        if (!column.Exists)
        {
            return default;
        }

        var text = _source is null ? TableReader.TrimCell(_row[column.Index].Span) : _source[column.Index];
        if (text is [>= '0' and <= '9', ..])
        {
            return text;
        }

        return _numbers is not null ? CellTextCleaner.ValueOf(text) : text is ['-'] ? default : text;
    }

    public readonly bool Has(TableColumn column) => !Text(column).IsEmpty;

    public Address Address(TableColumn column)
    {
        var text = Text(column);
        if (!Core.Address.TryParse(text, out var address) && !IntegerAddressParser.TryParseDecimal(text, out address))
        {
            Reject(column, SkipReason.BadAddress, "an IP address");
        }

        return address;
    }

    /// <summary>Microseconds since 1970.</summary>
    public long Time(TableColumn column, TimestampParser times)
    {
        var text = Text(column);
        if (!times.TryParse(text, out var time) && !TryParseLocalizedTime(text, times, out time))
        {
            Reject(column, SkipReason.BadTime, "a time");
        }

        return time;
    }

    /// <summary>A number of seconds, in microseconds; zero when unknown.</summary>
    public long Duration(TableColumn column)
    {
        var text = Text(column);
        long duration = 0;
        if (!text.IsEmpty && (_numbers is not null || !DecimalParser.TryParseMillionths(text, out duration)))
        {
            return Duration(column, TimeSpan.MicrosecondsPerSecond);
        }

        return duration;
    }

    /// <summary>Null when unknown.</summary>
    public ulong? Number(TableColumn column, ulong max = ulong.MaxValue)
    {
        var text = Text(column);
        if (text.IsEmpty)
        {
            return null;
        }

        if (!TryParseCount(text, out var number) || number > max)
        {
            Reject(column, SkipReason.BadValue, max == ulong.MaxValue ? "a count" : $"a number from 0 to {max}");
            return null;
        }

        return number;
    }

    public ushort Port(TableColumn column) => (ushort)(Number(column, ushort.MaxValue) ?? 0);

    /// <summary>An SNMP index. Zero when unknown, or when the cell holds the interface's name instead.</summary>
    public readonly uint Interface(TableColumn column) =>
        TryParseCount(Text(column), out var index) && index <= uint.MaxValue ? (uint)index : 0;

    /// <summary>Zero when unknown.</summary>
    public byte Protocol(TableColumn column)
    {
        var text = Text(column);
        byte protocol = 0;
        if (!text.IsEmpty && !IpProtocol.TryParse(text, out protocol) && !TryParseProtocolVariant(text, out protocol))
        {
            Reject(column, SkipReason.BadValue, "a protocol");
        }

        return protocol;
    }

    /// <summary>Counts the row as skipped if a cell was bad.</summary>
    public readonly void Report(InputProblemLog problems)
    {
        if (_problem is not null)
        {
            problems.Skip(_reason, _problem);
        }
    }

    private readonly bool TryParseCount(ReadOnlySpan<char> text, out ulong count)
    {
        // 1.000 may be a thousand.
        var isPlain = DecimalParser.TryParseWhole(text, out count) && text is not [.., '.', _, _, _];
        return isPlain || (!text.IsEmpty && TryParseLocalizedCount(text, out count));
    }

    private void Reject(TableColumn column, SkipReason reason, string expected)
    {
        if (_problem is null)
        {
            _reason = reason;
            _problem = $"{column.Name} is not {expected}: {PrintableText.Quote(Text(column))}";
        }
    }
}
