namespace Anomaly.Detectors.Statistics;

/// <summary>A time as the operator's clock shows it, daylight saving included.</summary>
internal readonly record struct LocalTime(DateOnly Day, TimeSpan TimeOfDay)
{
    public static LocalTime Of(long time, TimeZoneInfo zone)
    {
        var local = TimeZoneInfo.ConvertTimeFromUtc(DateTimeOffset.FromUnixTimeMilliseconds(time).UtcDateTime, zone);
        return new LocalTime(DateOnly.FromDateTime(local), local.TimeOfDay);
    }

    /// <summary>Whether both are workdays, or both days of the weekend.</summary>
    public static bool AreAlike(DateOnly day, DateOnly other) => IsWeekend(day) == IsWeekend(other);

    private static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
}
