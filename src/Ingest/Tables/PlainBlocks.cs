using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Parses a flow table's coming blocks on all cores, and writes those that are plain throughout.</summary>
internal sealed class PlainBlocks(FlowWriter output) : IShortcut
{
    private const int BlocksAhead = 8;

    private readonly Queue<Block> _ahead = new();
    private readonly Stack<Block> _spare = new();

    /// <summary>Makes a parser for the present header, if it can have one. Joined files have several headers.</summary>
    public Func<PlainRows?> Layout { get; set; } = () => null;

    public string? ReadOn(LineGuard lines, ref long line)
    {
        while (true)
        {
            while (_ahead.Count < BlocksAhead && lines.NextBlock() is { IsEmpty: false } text)
            {
                var next = _spare.TryPop(out var spare) ? spare : new Block();
                next.Start(text, Layout);
                _ahead.Enqueue(next);
            }

            if (!_ahead.TryDequeue(out var block))
            {
                return null;
            }

            _spare.Push(block);
            if (!block.IsPlainUnder(Layout))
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

    private sealed class Block
    {
        private readonly char[] _text = new char[LineGuard.MaxLineLength + 1];
        private Flow[] _flows = [];
        private Task<bool> _parsing = Task.FromResult(false);
        private Func<PlainRows?>? _layout;
        private PlainRows? _rows;
        private int _length;
        private int _count;

        public ReadOnlySpan<char> Text => _text.AsSpan(0, _length);

        public ReadOnlySpan<Flow> Flows => _flows.AsSpan(0, _count);

        public void Start(ReadOnlySpan<char> text, Func<PlainRows?> layout)
        {
            text.CopyTo(_text);
            (_length, _count) = (text.Length, 0);
            if (_flows.Length <= text.Count('\n'))
            {
                _flows = new Flow[2 * (text.Count('\n') + 1)];
            }

            (_rows, _layout) = (ReferenceEquals(layout, _layout) ? _rows : layout(), layout);
            _parsing = _rows is { } rows ? Task.Run(() => TryParse(rows)) : Task.FromResult(false);
        }

        public bool IsPlainUnder(Func<PlainRows?> layout) => _parsing.Result && ReferenceEquals(layout, _layout);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool TryParse(PlainRows rows)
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
