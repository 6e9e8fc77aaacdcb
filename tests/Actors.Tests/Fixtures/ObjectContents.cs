using System.Collections;
using System.Globalization;
using System.Reflection;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Tests;

/// <summary>Lists every value in an object, in order, because records compare their arrays by reference.</summary>
internal static class ObjectContents
{
    private const BindingFlags AllFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static IEnumerable<string?> Of(object? value) => value switch
    {
        null => [null],
        IConvertible simple => [simple.ToString(CultureInfo.InvariantCulture)],
        PooledRecordList records => Of(Enumerable.Range(0, records.Count).Select(row => records[row])),
        IEnumerable items => items.Cast<object>().SelectMany(Of).Append("end of list"),
        _ => value.GetType().GetFields(AllFields).SelectMany(field => Of(field.GetValue(value))),
    };
}
