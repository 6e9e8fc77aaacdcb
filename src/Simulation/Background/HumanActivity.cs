namespace Anomaly.Simulation;

/// <summary>
/// User activity over time: a daily and a weekly cycle, with a random drift that makes each day different.
/// </summary>
internal sealed class HumanActivity(Prng random)
{
    private static readonly double[] Workday =
    [
        0.85, 0.66, 0.53, 0.46, 0.45, 0.48, 0.58, 0.74, 0.89, 0.99, 1.05, 1.08,
        1.10, 1.10, 1.10, 1.12, 1.18, 1.26, 1.35, 1.44, 1.50, 1.48, 1.34, 1.10,
    ];

    private static readonly double[] Weekend =
    [
        0.92, 0.75, 0.60, 0.50, 0.45, 0.44, 0.46, 0.53, 0.64, 0.77, 0.88, 0.95,
        0.99, 1.01, 1.03, 1.06, 1.10, 1.16, 1.23, 1.30, 1.35, 1.34, 1.25, 1.07,
    ];

    private readonly RandomDrift _overDays = new(random.Bits(), 2 * Period.Day, Amplitude: 0.06);
    private readonly RandomDrift _overHours = new(random.Bits(), 100 * Period.Minute, Amplitude: 0.06);

    public double At(long time)
    {
        var (hour, offset) = Math.DivRem(time, Period.Hour);
        var level = LevelAt(hour);
        var cycle = level + ((LevelAt(hour + 1) - level) * offset / Period.Hour);
        return cycle * _overDays.At(time) * _overHours.At(time);
    }

    private static double LevelAt(long hour)
    {
        // 1970 began on a Thursday.
        var day = (DayOfWeek)(((hour / 24) + (int)DayOfWeek.Thursday) % 7);
        var levels = day is DayOfWeek.Saturday or DayOfWeek.Sunday ? Weekend : Workday;
        return levels[hour % 24];
    }
}
