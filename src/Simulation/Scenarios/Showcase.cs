namespace Anomaly.Simulation;

/// <summary>
/// The demo link: four hours of history with varied events, a flood that begins in five seconds, and two more days of
/// events.
/// </summary>
public static class Showcase
{
    private static readonly TimeSpan Past = TimeSpan.FromHours(4);
    private static readonly TimeSpan Future = TimeSpan.FromDays(2);
    private static readonly TimeSpan FirstFloodIn = TimeSpan.FromSeconds(5);

    public static SimulatedLink At(DateTimeOffset now)
    {
        var start = DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds() / 60 * 60) - Past;
        var options = new LinkOptions { Start = start, Duration = Past + Future };
        var flood = new Timing(now + FirstFloodIn - start, TimeSpan.FromMinutes(8));

        // Drawn events leave the first hour quiet.
        var delay = Past - TimeSpan.FromMinutes(40);
        var later = new RandomAnomalyPicker(options.Seed).Within(options.Duration - delay)
            .Select(drawn => drawn with { When = drawn.When with { At = drawn.When.At + delay } });
        AnomalySpec[] anomalies =
        [
            new PortScanSpec(ScanProbe.Syn, Timing.Minutes(at: 48, length: 5), Share: 0.3),
            new FloodSpec(FloodVector.NtpAmplification, Timing.Minutes(at: 80, length: 11), Share: 0.9),
            new FlashCrowdSpec(Timing.Minutes(at: 115, length: 12), 0.4),
            new NetworkScanSpec(ScanProbe.Syn, Timing.Minutes(at: 150, length: 6), Share: 0.25) { Port = 22 },
            new FloodSpec(FloodVector.DnsAmplification, Timing.Minutes(at: 185, length: 7), Share: 0.6)
            {
                Aim = FloodAim.Carpet,
            },
            new FloodSpec(FloodVector.Syn, flood, Share: 1) { RecordsPerMinute = 6000 },
            .. later,
        ];
        return new SimulatedLink(options, anomalies);
    }
}
