using System.Buffers;
using System.Globalization;
using System.Text;
using Anomaly.Core;

namespace Anomaly.Host.Output;

/// <summary>Writes flows as a table, JSON lines or CSV. No value holds input text, so none needs escaping.</summary>
internal sealed class FlowPrinter : IOrderedFlowSink
{
    private const int BufferSize = 1 << 16;

    /// <summary>
    /// The table's column widths are fixed, because rows are written before the widest value is known.
    /// </summary>
    private static readonly (string Name, int Width)[] Columns =
    [
        ("start", 24), ("end", 24), ("src_ip", 15), ("dst_ip", 15), ("src_port", 8), ("dst_port", 8), ("protocol", 8),
        ("packets", 10), ("bytes", 13), ("tcp_flags", 9), ("src_as", 6), ("dst_as", 6), ("sampling", 8),
        ("exporter", 15), ("in_if", 5), ("out_if", 6), ("dropped", 0),
    ];

    private readonly ArrayBufferWriter<byte> _buffer = new(2 * BufferSize);
    private readonly OutputFormat _format;
    private readonly Stream _output;
    private readonly byte[][] _leads;
    private int _column;

    public FlowPrinter(OutputFormat format, Stream output)
    {
        _format = format;
        _output = output;
        _leads = [.. Columns.Select((column, index) => Encoding.UTF8.GetBytes(LeadOf(column.Name, index)))];
        if (format != OutputFormat.Json)
        {
            foreach (var (name, _) in Columns)
            {
                Cell(Encoding.UTF8.GetBytes(name));
            }
        }
    }

    public void Accept(FlowBatch batch)
    {
        foreach (ref readonly var flow in batch.Flows)
        {
            Print(flow);
        }

        batch.Release();
    }

    /// <summary>Flows are printed as they arrive, so the watermark is not needed.</summary>
    public void Advance(long watermark)
    {
    }

    public void Print(in Flow flow)
    {
        Span<byte> scratch = stackalloc byte[FlowValueFormatter.MaxValueLength];
        Cell(FlowValueFormatter.OfTime(flow.Start, scratch), isText: true);
        Cell(FlowValueFormatter.OfTime(flow.End, scratch), isText: true);
        Cell(FlowValueFormatter.OfAddress(flow.Source, scratch), isText: true);
        Cell(FlowValueFormatter.OfAddress(flow.Destination, scratch), isText: true);
        Number(flow.SourcePort, scratch);
        Number(flow.DestinationPort, scratch);
        Cell(FlowValueFormatter.OfProtocol(flow.Protocol), isText: true);
        Number(flow.Has(FlowTraits.HasPackets) ? flow.Packets : null, scratch);
        Number(flow.Has(FlowTraits.HasBytes) ? flow.Bytes : null, scratch);
        Number((byte)flow.TcpFlags, scratch);
        Number(flow.SourceAs, scratch);
        Number(flow.DestinationAs, scratch);
        Number(flow.Sampling, scratch);
        Cell(flow.Exporter.IsUnspecified ? [] : FlowValueFormatter.OfAddress(flow.Exporter, scratch), isText: true);
        Number(flow.InputInterface, scratch);
        Number(flow.OutputInterface, scratch);
        Cell(flow.Has(FlowTraits.Dropped) ? "true"u8 : "false"u8);
        if (_buffer.WrittenCount >= BufferSize)
        {
            Flush();
        }
    }

    public void Flush()
    {
        _output.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }

    private string LeadOf(string name, int column) => _format switch
    {
        OutputFormat.Json => $"{(column == 0 ? '{' : ',')}\"{name}\":",
        _ when column == 0 => "",
        OutputFormat.Csv => ",",
        _ => "  ",
    };

    private void Number(long? value, Span<byte> scratch)
    {
        var length = 0;
        value?.TryFormat(scratch, out length, provider: CultureInfo.InvariantCulture);
        Cell(scratch[..length]);
    }

    /// <param name="value">Empty when unknown.</param>
    private void Cell(scoped ReadOnlySpan<byte> value, bool isText = false)
    {
        var isJson = _format == OutputFormat.Json;
        var quote = isJson && isText && !value.IsEmpty ? "\""u8 : [];
        var shown = !value.IsEmpty || _format == OutputFormat.Csv ? value : isJson ? "null"u8 : "-"u8;
        _buffer.Write(_leads[_column]);
        _buffer.Write(quote);
        _buffer.Write(shown);
        _buffer.Write(quote);
        if (_format == OutputFormat.Table && Columns[_column].Width - shown.Length is > 0 and var padding)
        {
            _buffer.GetSpan(padding)[..padding].Fill((byte)' ');
            _buffer.Advance(padding);
        }

        if (++_column == Columns.Length)
        {
            _column = 0;
            _buffer.Write(isJson ? "}\n"u8 : "\n"u8);
        }
    }
}
