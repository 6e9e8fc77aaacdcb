using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

public sealed class SubTrafficCountSelectorTests
{
    private const int Window = 6;

    private static readonly AdmireOptions Options = new() { WindowBins = Window };

    [Theory]
    [InlineData(40, 2)]
    [InlineData(300, 4)]
    [InlineData(450, 4)]
    [InlineData(550, 8)]
    [InlineData(3000, 16)]
    public void The_size_settles_on_the_number_of_sources(int sources, int subTraffics)
    {
        var last = Measure(Enumerable.Repeat(Bin(sources), 3 * Window))[^1];

        Assert.Equal((subTraffics, null), (last!.SubTraffics, last.Successor));
    }

    [Fact]
    public void A_new_size_is_measured_for_a_window_before_it_takes_over()
    {
        var bins = Measure(Enumerable.Repeat(Bin(1100), 3 * Window));

        Assert.Equal(Window, bins.Count(bin => bin is { SubTraffics: 4, Successor.SubTraffics: 16 }));
    }

    [Fact]
    public void A_spoofed_flood_does_not_resize_the_sketch()
    {
        SampledFlow[] flooded = [.. Bin(300), .. TestFlows.AsSample(TestFlows.Syns(3000, first: 1000))];

        Assert.All(Measure(Enumerable.Repeat(flooded, 3 * Window)), bin => Assert.Equal(4, bin!.SubTraffics));
    }

    [Fact]
    public void A_surge_that_is_over_before_the_takeover_changes_nothing()
    {
        var usual = Enumerable.Repeat(Bin(300), 2 * Window).ToArray();

        var bins = Measure([.. usual, .. Enumerable.Repeat(Bin(1100), Window - 2), .. usual]);

        Assert.Contains(bins, bin => bin!.Successor is not null);
        Assert.All(bins, bin => Assert.Equal(4, bin!.SubTraffics));
    }

    [Fact]
    public void The_paper_keeps_its_size()
    {
        var sketch = new EntropySketch(AdmireOptions.PaperLoose with { WindowBins = Window });

        Assert.All(Enumerable.Repeat(Bin(1100), 3 * Window), bin => Assert.Equal(4, sketch.Measure(bin)!.SubTraffics));
    }

    private static SampledFlow[] Bin(int sources) =>
        TestFlows.AsSample(TestFlows.Syns(sources).Select(flow => flow with { Packets = 10 }));

    private static SketchEntropies?[] Measure(IEnumerable<SampledFlow[]> bins)
    {
        var sketch = new EntropySketch(Options);
        return [.. bins.Select(bin => sketch.Measure(bin))];
    }
}
