using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// The fast parser for rows as programs write them: unquoted numbers and addresses, in one pass. It fails on anything
/// else, and <see cref="FlowRowParser"/> then reads that row or reports what is wrong with it.
/// </summary>
internal sealed class FastRowParser
{
    private const long Unknown = -1;
    private const int MaxDigits = 18;
    private const int MaxAddressLength = 45;

    private readonly CellKind[] _cells;
    private readonly char _separator;
    private readonly TimestampParser _times;
    private readonly FlowRowParser _general;
    private readonly long[] _numbers = new long[(int)CellKind.Exporter];
    private readonly char[] _exporterText = new char[MaxAddressLength];
    private int _exporterLength;
    private Address _exporter;
    private Address _source;
    private Address _destination;
    private FlowTraits _dropped;

    private FastRowParser(CellKind[] cells, char separator, TimestampParser times, FlowRowParser general)
    {
        (_cells, _separator, _times, _general) = (cells, separator, times, general);
        Array.Fill(_numbers, Unknown);
    }

    /// <summary>The kinds before Exporter are kept as numbers.</summary>
    private enum CellKind
    {
        SourcePort,
        DestinationPort,
        Flags,
        SourceAs,
        DestinationAs,
        Sampling,
        Packets,
        Bytes,
        ForwardingStatus,
        InputInterface,
        OutputInterface,
        Protocol,
        Start,
        End,
        Exporter,
        Source,
        Destination,
        Dropped,
        Other,
    }

    /// <returns>Null for a table in which a value is made of several columns.</returns>
    public static FastRowParser? For(
        FlowCsvColumns columns, char separator, TimestampParser times, FlowRowParser general)
    {
        (CellKind Cell, TableColumn[] Columns)[] places =
        [
            (CellKind.Start, [columns.Start]), (CellKind.End, [columns.End]), (CellKind.Exporter, [columns.Exporter]),
            (CellKind.Source, columns.Sources), (CellKind.Destination, columns.Destinations),
            (CellKind.SourcePort, columns.SourcePorts), (CellKind.DestinationPort, columns.DestinationPorts),
            (CellKind.Protocol, columns.Protocols),
            (CellKind.Flags, [columns.TcpFlags]), (CellKind.Sampling, [columns.Sampling]),
            (CellKind.Packets, [columns.Packets]), (CellKind.Bytes, [columns.Bytes]),
            (CellKind.SourceAs, [columns.SourceAs]), (CellKind.DestinationAs, [columns.DestinationAs]),
            (CellKind.InputInterface, [columns.InputInterface]), (CellKind.OutputInterface, [columns.OutputInterface]),
            (CellKind.Dropped, [columns.Dropped]), (CellKind.ForwardingStatus, [columns.ForwardingStatus]),
        ];
        var hasWholeTimes = columns is { Start.Exists: true, StartDate.Exists: false, EndDate.Exists: false }
            && (columns.End.Exists || !columns.Duration.Exists);
        var hasSplitValues = places.Any(place => place.Columns.Length > 1)
            || columns.IcmpTypes.Length + columns.IcmpCodes.Length > 0;
        if (!columns.DescribeFlows || !hasWholeTimes || hasSplitValues)
        {
            return null;
        }

        var cells = new CellKind[columns.Count];
        Array.Fill(cells, CellKind.Other);
        foreach (var (cell, place) in places.Where(place => place.Columns is [{ Exists: true }]))
        {
            cells[place[0].Index] = cell;
        }

        return new FastRowParser(cells, separator, times, general);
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
                < CellKind.Protocol => ReadNumber(rest, out _numbers[(int)cell]),
                CellKind.Source => ReadAddress(rest, out _source),
                CellKind.Destination => ReadAddress(rest, out _destination),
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
        if (SimdDigitParser.ReadNumber(text, out number) is > 0 and var few)
        {
            return few;
        }

        var (value, length) = (0L, 0);
        for (; length < text.Length && char.IsAsciiDigit(text[length]); length++)
        {
            value = (10 * value) + (text[length] - '0');
        }

        number = length == 0 ? Unknown : value;
        return length <= MaxDigits ? length : -1;
    }

    /// <summary>A quote ends the text too, and the caller then fails because no separator follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> TextOf(ReadOnlySpan<char> rest) =>
        rest.IndexOfAny(_separator, '"') is >= 0 and var end ? rest[..end] : rest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadAddress(ReadOnlySpan<char> rest, out Address address)
    {
        if (SimdDigitParser.ReadIpv4(rest, out var v4) is > 0 and var length)
        {
            address = Address.FromV4(v4);
            return length;
        }

        var text = TextOf(rest);
        return Address.TryParse(text, out address) ? text.Length : -1;
    }

    /// <returns>The cell's length; negative if the fast parser cannot read it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Read(CellKind cell, ReadOnlySpan<char> text)
    {
        switch (cell)
        {
            case CellKind.Start or CellKind.End when text is [>= '0' and <= '9', .., > '"' and <= '~']:
                ref var time = ref _numbers[(int)cell];
                return _times.TryParsePlain(text, out time) && time >= 0 ? text.Length : -1;
            case CellKind.Protocol when IpProtocol.TryParse(text, out var protocol):
                _numbers[(int)cell] = protocol;
                return text.Length;
            case CellKind.Dropped when text is "false" or "true" or "":
                _dropped = DropStatus.DroppedIf(text is "true");
                return text.Length;
            case CellKind.Exporter when TryReadExporter(text):
            case CellKind.Other:
                return text.Length;
            default:
                return -1;
        }
    }

    /// <summary>The exporter is nearly always the same as in the previous row, so it is cached.</summary>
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
    private long OrZero(CellKind cell) => Math.Max(0, _numbers[(int)cell]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong? OrNull(CellKind cell) => _numbers[(int)cell] is >= 0 and var number ? (ulong)number : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryComplete(ref Flow flow)
    {
        if ((OrZero(CellKind.SourcePort) | OrZero(CellKind.DestinationPort) | OrZero(CellKind.Flags)) > ushort.MaxValue
            || (OrZero(CellKind.SourceAs) | OrZero(CellKind.DestinationAs) | OrZero(CellKind.Sampling)) > uint.MaxValue
            || (OrZero(CellKind.InputInterface) | OrZero(CellKind.OutputInterface)) > uint.MaxValue)
        {
            return false;
        }

        flow.Start = TimestampParser.ToMilliseconds(OrZero(CellKind.Start));
        flow.End = OrNull(CellKind.End) is null ? flow.Start : TimestampParser.ToMilliseconds(OrZero(CellKind.End));
        (flow.Source, flow.Destination, flow.Exporter) = (_source, _destination, _exporter);
        flow.SourcePort = (ushort)OrZero(CellKind.SourcePort);
        flow.DestinationPort = (ushort)OrZero(CellKind.DestinationPort);
        flow.Protocol = (byte)OrZero(CellKind.Protocol);
        flow.TcpFlags = (TcpControl)OrZero(CellKind.Flags);
        flow.SourceAs = (uint)OrZero(CellKind.SourceAs);
        flow.DestinationAs = (uint)OrZero(CellKind.DestinationAs);
        flow.InputInterface = (uint)OrZero(CellKind.InputInterface);
        flow.OutputInterface = (uint)OrZero(CellKind.OutputInterface);
        flow.Traits = _dropped | DropStatus.OfForwardingStatus((ulong)OrZero(CellKind.ForwardingStatus));
        _general.Complete(ref flow, OrNull(CellKind.Packets), OrNull(CellKind.Bytes), (uint)OrZero(CellKind.Sampling));
        return true;
    }
}
