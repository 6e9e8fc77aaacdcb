using System.Globalization;

namespace Anomaly.Core;

/// <summary>Formats rates and counts for operators, such as "4.1 Gbit/s".</summary>
public static class Units
{
    private static readonly string[] Prefixes = ["", "k", "M", "G", "T", "P"];

    public static string BitRate(double bitsPerSecond) => WithPrefix(bitsPerSecond, "bit/s");

    public static string PacketRate(double packetsPerSecond) => WithPrefix(packetsPerSecond, "pps");

    /// <summary>A value whose unit is unknown: "4.1 G".</summary>
    public static string Amount(double value) => WithPrefix(value, unit: "").TrimEnd();

    public static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0}%");

    /// <summary>A count, exact below a thousand and to two digits above: "2,300".</summary>
    public static string About(double count) =>
        (count < 1000 ? count : RoundToDigits(count, 2)).ToString("N0", CultureInfo.InvariantCulture);

    private static string WithPrefix(double value, string unit)
    {
        value = RoundToDigits(value, 2);
        var prefix = 0;
        for (; value >= 1000 && prefix < Prefixes.Length - 1; prefix++)
        {
            value /= 1000;
        }

        return string.Create(CultureInfo.InvariantCulture, $"{value:0.##} {Prefixes[prefix]}{unit}");
    }

    private static double RoundToDigits(double value, int digits)
    {
        if (value <= 0)
        {
            return 0;
        }

        var step = Math.Pow(10, Math.Floor(Math.Log10(value)) - digits + 1);
        return Math.Round(value / step) * step;
    }
}
