using Anomaly.Core;
using Anomaly.Detectors.Admire;

namespace Anomaly.Detectors.Tests;

public sealed class EntropySketchTests
{
    private static readonly AdmireOptions Options = new();
    private static readonly SketchLayout Layout = new(Options);

    [Fact]
    public void Every_cell_has_the_entropies_of_a_naive_grouping()
    {
        var flows = TestLinks.With().Flows().Take(600).Select(flow => flow with { Start = 0, End = 0 }).ToArray();
        var expected = new double[Layout.CellCount * SketchLayout.Fields];
        var flowsByCell =
            from flow in flows
            from cell in CellsOf(flow)
            group flow by cell;
        foreach (var cell in flowsByCell)
        {
            foreach (var field in Enum.GetValues<HeaderField>())
            {
                var offset = Layout.OffsetOf(Layout.SubTrafficOf(cell.Key), field);
                expected[offset + (cell.Key % Options.Cells)] = NormalizedEntropy(cell, field);
            }
        }

        // An earlier bin must leave nothing behind in the reused buffers.
        var sketch = new EntropySketch(Options);
        sketch.Measure(TestFlows.AsSample(TestFlows.Syns(1000)));
        var measured = sketch.Measure(TestFlows.AsSample(flows))!.Values;

        Assert.Contains(expected, entropy => entropy is > 0.1 and < 0.9);
        Assert.All(expected, (entropy, index) => Assert.Equal(entropy, measured[index], 1e-6));
    }

    [Fact]
    public void Too_few_flows_have_no_entropies() =>
        Assert.Null(new EntropySketch(Options).Measure(TestFlows.AsSample(TestFlows.Syns(20))));

    private static ushort[] CellsOf(Flow flow)
    {
        var cells = new ushort[Layout.Sides * Options.Hashes];
        Layout.FindCells(flow.Source, SketchLayout.SourceSide, cells.AsSpan(..Options.Hashes));
        Layout.FindCells(flow.Destination, SketchLayout.DestinationSide, cells.AsSpan(Options.Hashes..));
        return cells;
    }

    private static double NormalizedEntropy(IEnumerable<Flow> flows, HeaderField field)
    {
        double total = flows.Sum(flow => flow.Packets);
        var shares = flows
            .GroupBy(flow => ValueOf(flow, field))
            .Select(bar => bar.Sum(flow => flow.Packets) / total)
            .ToArray();
        return shares.Length < 2 ? 0 : -shares.Sum(share => share * Math.Log2(share)) / Math.Log2(shares.Length);
    }

    private static object ValueOf(Flow flow, HeaderField field) => field switch
    {
        HeaderField.SourceAddress => flow.Source,
        HeaderField.DestinationAddress => flow.Destination,
        HeaderField.SourcePort => flow.SourcePort,
        _ => flow.DestinationPort,
    };
}
