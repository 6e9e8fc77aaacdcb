namespace Anomaly.Host.Settings;

/// <summary>The environment variables that hold settings.</summary>
internal static class Variables
{
    private const string Prefix = "ANOMALY_";

    public static string NameOf(ISetting setting) => Prefix + setting.Name.ToUpperInvariant().Replace('-', '_');

    public static bool IsOurs(string variable) => variable.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>
    /// A warning for each variable that no command reads. It is no error, because Kubernetes and Docker set such
    /// variables themselves for a service that is named "anomaly".
    /// </summary>
    public static IEnumerable<string> Strays(IEnumerable<string> variables, IEnumerable<ISetting> settings)
    {
        var names = settings.Select(NameOf);
        foreach (var stray in variables.Where(variable => IsOurs(variable) && !names.Contains(variable)).Order())
        {
            var guess = Spelling.Nearest(stray[Prefix.Length..], names.Select(name => name[Prefix.Length..]));
            yield return $"{stray} is no setting, and is ignored"
                + (guess is null ? "" : $"; did you mean {Prefix}{guess}?");
        }
    }
}
