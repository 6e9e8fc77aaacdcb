using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Admire;

/// <summary>
/// Steps 1 to 3 of ADMIRE: hashes a bin's flows into cells, and takes packet-weighted entropies in each.
/// </summary>
internal sealed class CellEntropies
{
    private const int NoFlow = -1;

    private readonly SketchLayout _layout;
    private readonly int _cellsPerFlow;
    private readonly Dictionary<Address, int> _lastFlowWithValue = [];
    private readonly Entropy[] _entropies;
    private readonly double[] _valuePackets;
    private readonly int[] _touchedCells;
    private ushort[] _cells = [];
    private double[] _packets = [];
    private int[] _previousWithValue = [];

    public CellEntropies(SketchLayout layout)
    {
        _layout = layout;
        _cellsPerFlow = layout.Sides * layout.Hashes;
        _entropies = new Entropy[_layout.CellCount];
        _valuePackets = new double[_layout.CellCount];
        _touchedCells = new int[_layout.CellCount + 1];
    }

    public SketchLayout Layout => _layout;

    /// <summary>The normalized entropy of each header field in each cell, in the order of the layout.</summary>
    public float[] Measure(ReadOnlySpan<SampledFlow> sample)
    {
        PlaceInCells(sample);
        var values = new float[_layout.CellCount * SketchLayout.Fields];
        foreach (var field in Enum.GetValues<HeaderField>())
        {
            Array.Clear(_entropies);
            ChainByValue(sample, field);
            foreach (var lastFlow in _lastFlowWithValue.Values)
            {
                AddValue(lastFlow);
            }

            for (var cell = 0; cell < _entropies.Length; cell++)
            {
                var offset = _layout.OffsetOf(_layout.SubTrafficOf(cell), field);
                values[offset + (cell % _layout.CellsPerSubTraffic)] = (float)_entropies[cell].Normalized;
            }
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceInCells(ReadOnlySpan<SampledFlow> sample)
    {
        if (_packets.Length < sample.Length)
        {
            _packets = new double[2 * sample.Length];
            _previousWithValue = new int[_packets.Length];
            _cells = new ushort[_packets.Length * _cellsPerFlow];
        }

        for (var index = 0; index < sample.Length; index++)
        {
            ref readonly var flow = ref sample[index];
            var cells = CellsOf(index);
            _layout.FindCells(flow.Flow.Source, SketchLayout.SourceSide, cells[.._layout.Hashes]);
            if (_layout.Sides > 1)
            {
                _layout.FindCells(flow.Flow.Destination, SketchLayout.DestinationSide, cells[_layout.Hashes..]);
            }

            _packets[index] = flow.Tally.Packets;
        }
    }

    /// <summary>
    /// Links the flows that share a value, so that all sketches need only one pass through a dictionary.
    /// </summary>
    private void ChainByValue(ReadOnlySpan<SampledFlow> sample, HeaderField field)
    {
        _lastFlowWithValue.Clear();
        for (var index = 0; index < sample.Length; index++)
        {
            if (_packets[index] > 0)
            {
                var value = ValueOf(sample[index].Flow, field);
                ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    _lastFlowWithValue, value, out var exists);
                _previousWithValue[index] = exists ? last : NoFlow;
                last = index;
            }
        }
    }

    /// <summary>Adds one value's bar to the histogram of every cell that it occurs in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddValue(int lastFlow)
    {
        // Most values are of a single flow, whose cells are all different.
        if (_previousWithValue[lastFlow] == NoFlow)
        {
            var (weight, entropies) = (_packets[lastFlow], _entropies);
            var weightTimesLog = weight * Math.Log(weight);
            foreach (var cell in CellsOf(lastFlow))
            {
                entropies[cell].Add(weight, weightTimesLog);
            }

            return;
        }

        var touched = SumByCell(lastFlow);

        // Neighbouring cells often hold the same flows, and logarithms are most of the cost.
        double packets = 0;
        double packetsTimesLog = 0;
        foreach (var cell in _touchedCells.AsSpan(0, touched))
        {
            if (_valuePackets[cell] != packets)
            {
                packets = _valuePackets[cell];
                packetsTimesLog = packets * Math.Log(packets);
            }

            _entropies[cell].Add(packets, packetsTimesLog);
            _valuePackets[cell] = 0;
        }
    }

    /// <returns>How many cells the flows of a value are in.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SumByCell(int lastFlow)
    {
        var (sums, touchedCells, touched) = (_valuePackets, _touchedCells, 0);
        for (var flow = lastFlow; flow != NoFlow; flow = _previousWithValue[flow])
        {
            var packets = _packets[flow];
            foreach (var cell in CellsOf(flow))
            {
                // Branch-free, because the CPU could not predict this branch.
                touchedCells[touched] = cell;
                touched += BitConverter.DoubleToInt64Bits(sums[cell]) == 0 ? 1 : 0;
                sums[cell] += packets;
            }
        }

        return touched;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ushort> CellsOf(int flow) => _cells.AsSpan(flow * _cellsPerFlow, _cellsPerFlow);

    /// <summary>A port is wrapped as an address, so that one dictionary serves every field.</summary>
    private static Address ValueOf(in Flow flow, HeaderField field) => field switch
    {
        HeaderField.SourceAddress => flow.Source,
        HeaderField.DestinationAddress => flow.Destination,
        HeaderField.SourcePort => new Address(0, flow.SourcePort),
        _ => new Address(0, flow.DestinationPort),
    };
}
