using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// The quick way through a row as programs write it: bare numbers and addresses, in one pass. It gives up on anything
/// else, and <see cref="FlowRecords"/> then reads that row or says what is wrong with it.
/// </summary>
internal sealed class PlainRows
{
    private const long Unknown = -1;
    private const int MostDigits = 18;
    private const int LongestAddress = 45;

    private readonly Cell[] _cells;
    private readonly char _separator;
    private readonly TimeText _times;
    private readonly ReadOptions _options;
    private readonly long[] _numbers = new long[(int)Cell.Exporter];
    private readonly char[] _exporterText = new char[LongestAddress];
    private int _exporterLength;
    private Address _exporter;
    private Address _source;
    private Address _destination;

    private PlainRows(Cell[] cells, char separator, TimeText times, ReadOptions options)
    {
        (_cells, _separator, _times, _options) = (cells, separator, times, options);
        Array.Fill(_numbers, Unknown);
    }

    /// <summary>Those before the exporter are kept as numbers.</summary>
    private enum Cell
    {
        SourcePort,
        DestinationPort,
        Flags,
        SourceAs,
        DestinationAs,
        Sampling,
        Packets,
        Bytes,
        Protocol,
        Start,
        End,
        Exporter,
        Source,
        Destination,
        Other,
    }

    /// <returns>Null for a table in which a value is made of several columns.</returns>
    public static PlainRows? For(FlowCsvColumns columns, char separator, TimeText times, ReadOptions options)
    {
        (Cell Cell, TableColumn[] Columns)[] places =
        [
            (Cell.Start, [columns.Start]), (Cell.End, [columns.End]), (Cell.Exporter, [columns.Exporter]),
            (Cell.Source, columns.Sources), (Cell.Destination, columns.Destinations),
            (Cell.SourcePort, columns.SourcePorts), (Cell.DestinationPort, columns.DestinationPorts),
            (Cell.Protocol, columns.Protocols), (Cell.Flags, [columns.TcpFlags]), (Cell.Sampling, [columns.Sampling]),
            (Cell.Packets, [columns.Packets]), (Cell.Bytes, [columns.Bytes]),
            (Cell.SourceAs, [columns.SourceAs]), (Cell.DestinationAs, [columns.DestinationAs]),
        ];
        var hasWholeTimes = columns is { Start.Exists: true, StartDate.Exists: false, EndDate.Exists: false }
            && (columns.End.Exists || !columns.Duration.Exists);
        if (!columns.DescribeFlows || !hasWholeTimes || places.Any(place => place.Columns.Length > 1))
        {
            return null;
        }

        var cells = new Cell[columns.Count];
        Array.Fill(cells, Cell.Other);
        foreach (var (cell, place) in places.Where(place => place.Columns is [{ Exists: true }]))
        {
            cells[place[0].Index] = cell;
        }

        return new PlainRows(cells, separator, times, options);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(ReadOnlySpan<char> row, ref Flow flow)
    {
        var at = 0;
        foreach (var cell in _cells)
        {
            if (at > row.Length)
            {
                return false;
            }

            var rest = row[at..];
            var length = cell switch
            {
                < Cell.Protocol => ReadNumber(rest, out _numbers[(int)cell]),
                Cell.Source => ReadAddress(rest, out _source),
                Cell.Destination => ReadAddress(rest, out _destination),
                _ => Read(cell, TextOf(rest)),
            };
            if (length < 0 || (length < rest.Length && rest[length] != _separator))
            {
                return false;
            }

            at += length + 1;
        }

        return at > row.Length && TryComplete(ref flow);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadNumber(ReadOnlySpan<char> text, out long number)
    {
        if (DigitVectors.ReadNumber(text, out number) is > 0 and var few)
        {
            return few;
        }

        var (value, length) = (0L, 0);
        for (; length < text.Length && char.IsAsciiDigit(text[length]); length++)
        {
            value = (10 * value) + (text[length] - '0');
        }

        number = length == 0 ? Unknown : value;
        return length <= MostDigits ? length : -1;
    }

    /// <summary>A quote ends the text too, and the caller then misses the separator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> TextOf(ReadOnlySpan<char> rest) =>
        rest.IndexOfAny(_separator, '"') is >= 0 and var end ? rest[..end] : rest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadAddress(ReadOnlySpan<char> rest, out Address address)
    {
        if (DigitVectors.ReadIpv4(rest, out var v4) is > 0 and var length)
        {
            address = Address.FromV4(v4);
            return length;
        }

        var text = TextOf(rest);
        return Address.TryParse(text, out address) ? text.Length : -1;
    }

    /// <returns>The cell's length; negative if it is not plain.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Read(Cell cell, ReadOnlySpan<char> text)
    {
        switch (cell)
        {
            case Cell.Start or Cell.End when text is [>= '0' and <= '9', .., > '"' and <= '~']:
                ref var time = ref _numbers[(int)cell];
                return _times.TryParsePlain(text, out time) && time >= 0 ? text.Length : -1;
            case Cell.Protocol when IpProtocol.TryParse(text, out var protocol):
                _numbers[(int)cell] = protocol;
                return text.Length;
            case Cell.Exporter when TryReadExporter(text):
            case Cell.Other:
                return text.Length;
            default:
                return -1;
        }
    }

    /// <summary>It is nearly always that of the row before.</summary>
    private bool TryReadExporter(ReadOnlySpan<char> text)
    {
        if (text.SequenceEqual(_exporterText.AsSpan(0, _exporterLength)))
        {
            return true;
        }

        var isAddress = Address.TryParse(text, out var exporter) && text.TryCopyTo(_exporterText);
        (_exporter, _exporterLength) = isAddress ? (exporter, text.Length) : default;
        return isAddress || text.IsEmpty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long OrZero(Cell cell) => Math.Max(0, _numbers[(int)cell]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong? OrNull(Cell cell) => _numbers[(int)cell] is >= 0 and var number ? (ulong)number : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryComplete(ref Flow flow)
    {
        if ((OrZero(Cell.SourcePort) | OrZero(Cell.DestinationPort) | OrZero(Cell.Flags)) > ushort.MaxValue
            || (OrZero(Cell.SourceAs) | OrZero(Cell.DestinationAs) | OrZero(Cell.Sampling)) > uint.MaxValue)
        {
            return false;
        }

        flow.Start = TimeText.ToMilliseconds(OrZero(Cell.Start));
        flow.End = OrNull(Cell.End) is null ? flow.Start : TimeText.ToMilliseconds(OrZero(Cell.End));
        (flow.Source, flow.Destination, flow.Exporter) = (_source, _destination, _exporter);
        flow.SourcePort = (ushort)OrZero(Cell.SourcePort);
        flow.DestinationPort = (ushort)OrZero(Cell.DestinationPort);
        flow.Protocol = (byte)OrZero(Cell.Protocol);
        flow.TcpFlags = (TcpControl)OrZero(Cell.Flags);
        flow.SourceAs = (uint)OrZero(Cell.SourceAs);
        flow.DestinationAs = (uint)OrZero(Cell.DestinationAs);
        flow.Traits = FlowTraits.None;
        FlowRecords.Complete(ref flow, OrNull(Cell.Packets), OrNull(Cell.Bytes), (uint)OrZero(Cell.Sampling), _options);
        return true;
    }
}
