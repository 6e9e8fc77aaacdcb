using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Parses the next blocks of a flow table on all cores with <see cref="FastRowParser"/>. If that fails for any row, the
/// whole block is left to the general parser.
/// </summary>
internal sealed class ParallelBlockParser(FlowWriter output) : ITextBlockParser
{
    private const int BlocksAhead = 8;

    private readonly Queue<ParsedBlock> _ahead = new();
    private readonly Stack<ParsedBlock> _spare = new();

    /// <summary>
    /// Creates a fast parser for the current header, or returns null. Concatenated files have several headers.
    /// </summary>
    public Func<FastRowParser?> CreateRowParser { get; set; } = () => null;

    public string? ParseBlocks(BoundedLineReader lines, ref long line)
    {
        while (true)
        {
            while (_ahead.Count < BlocksAhead && lines.NextBlock() is { IsEmpty: false } text)
            {
                var next = _spare.TryPop(out var spare) ? spare : new ParsedBlock();
                next.Start(text, CreateRowParser);
                _ahead.Enqueue(next);
            }

            if (!_ahead.TryDequeue(out var block))
            {
                return null;
            }

            _spare.Push(block);
            if (!block.WasParsedWith(CreateRowParser))
            {
                return block.Text.ToString();
            }

            Write(block.Flows, ref line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(ReadOnlySpan<Flow> flows, ref long line)
    {
        foreach (ref readonly var flow in flows)
        {
            output.Problems.Position = ++line;
            output.Write(flow);
        }
    }

    private sealed class ParsedBlock
    {
        private readonly char[] _text = new char[BoundedLineReader.MaxLineLength + 1];
        private Flow[] _flows = [];
        private Task<bool> _parsing = Task.FromResult(false);
        private Func<FastRowParser?>? _createRowParser;
        private FastRowParser? _rows;
        private int _length;
        private int _count;

        public ReadOnlySpan<char> Text => _text.AsSpan(0, _length);

        public ReadOnlySpan<Flow> Flows => _flows.AsSpan(0, _count);

        public void Start(ReadOnlySpan<char> text, Func<FastRowParser?> createRowParser)
        {
            text.CopyTo(_text);
            (_length, _count) = (text.Length, 0);
            if (_flows.Length <= text.Count('\n'))
            {
                _flows = new Flow[2 * (text.Count('\n') + 1)];
            }

            (_rows, _createRowParser) =
                (ReferenceEquals(createRowParser, _createRowParser) ? _rows : createRowParser(), createRowParser);
            _parsing = _rows is { } rows ? Task.Run(() => TryParse(rows)) : Task.FromResult(false);
        }

        public bool WasParsedWith(Func<FastRowParser?> createRowParser) =>
            _parsing.Result && ReferenceEquals(createRowParser, _createRowParser);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool TryParse(FastRowParser rows)
        {
            for (var rest = Text; !rest.IsEmpty; _count++)
            {
                var length = rest.IndexOf('\n') is >= 0 and var end ? end : rest.Length;
                var row = rest[..length] is [.. var bare, '\r'] ? bare : rest[..length];
                if (row.Contains('\r') || !rows.TryRead(row, ref _flows[_count]))
                {
                    return false;
                }

                rest = rest[Math.Min(length + 1, rest.Length)..];
            }

            return true;
        }
    }
}
