using Anomaly.Core;
using Anomaly.Detectors.Senatus;

namespace Anomaly.Detectors.Tests;

public sealed class IntensityThresholdsTests
{
    private const double Default = 20;

    private readonly IntensityThresholds _thresholds = new(new SenatusOptions());

    [Fact]
    public void As_published_a_threshold_is_just_under_the_weakest_attack_of_its_kind()
    {
        var thresholds = new IntensityThresholds(SenatusOptions.Paper);

        Train(thresholds, IncidentKind.Ddos, isAttack: true, 9000, 1000, 4000, 2500, 70_000);
        Train(thresholds, IncidentKind.NetworkScan, isAttack: true, 300, 100, 5000, 800, 150);

        Assert.InRange(thresholds.Of(IncidentKind.Ddos), 850, 1000);
        Assert.InRange(thresholds.Of(IncidentKind.NetworkScan), 85, 100);
        Assert.Equal(Default, thresholds.Of(IncidentKind.Dos));
    }

    [Fact]
    public void By_default_large_attacks_raise_nothing_and_small_ones_lower_it()
    {
        Train(_thresholds, IncidentKind.Ddos, isAttack: true, 9000, 1000, 4000, 2500, 70_000);
        Assert.Equal(Default, _thresholds.Of(IncidentKind.Ddos));

        Train(_thresholds, IncidentKind.Ddos, isAttack: true, 12);
        Assert.InRange(_thresholds.Of(IncidentKind.Ddos), 10, 12);

        Train(_thresholds, IncidentKind.Ddos, isAttack: true, 0);
        Assert.Equal(5, _thresholds.Of(IncidentKind.Ddos));
    }

    [Fact]
    public void False_alarms_raise_it_once_there_are_enough_labels()
    {
        Train(_thresholds, IncidentKind.PortScan, isAttack: false, 25, 60, 40, 90);
        Assert.Equal(Default, _thresholds.Of(IncidentKind.Dos));

        Train(_thresholds, IncidentKind.Dos, isAttack: false, 30);
        Assert.Equal(91, _thresholds.Of(IncidentKind.Dos));
    }

    [Fact]
    public void One_wrong_label_on_either_side_is_outvoted()
    {
        Train(_thresholds, IncidentKind.Ddos, isAttack: false, [.. Enumerable.Range(20, 80), 50_000]);
        Train(_thresholds, IncidentKind.Ddos, isAttack: true, 70, 200, 300, 1000, 8000);

        Assert.InRange(_thresholds.Of(IncidentKind.Ddos), 100, 200);
    }

    [Fact]
    public void Old_labels_are_forgotten()
    {
        Train(_thresholds, IncidentKind.Dos, isAttack: false, [.. Enumerable.Repeat(500, 300)]);
        Train(_thresholds, IncidentKind.Dos, isAttack: true, [.. Enumerable.Repeat(5000, 256)]);

        Assert.Equal(Default, _thresholds.Of(IncidentKind.Dos));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void An_intensity_that_is_no_count_is_refused(double intensity) => Assert.Throws<ArgumentException>(
        () => _thresholds.Teach(new LabelledAnomaly(IncidentKind.Ddos, intensity, IsAttack: true)));

    private static void Train(IntensityThresholds thresholds, IncidentKind kind, bool isAttack, params int[] flows) =>
        Array.ForEach(flows, intensity => thresholds.Teach(new LabelledAnomaly(kind, intensity, isAttack)));
}
