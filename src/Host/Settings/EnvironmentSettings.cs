using Anomaly.Core;

namespace Anomaly.Host.Settings;

/// <summary>The environment variables that hold settings.</summary>
internal static class EnvironmentSettings
{
    private const string Prefix = EnvironmentVariablePrefix.Prefix;

    public static string NameOf(ISetting setting) => Prefix + setting.Name.ToUpperInvariant().Replace('-', '_');

    /// <summary>
    /// A warning for each variable that no command reads. It is no error, because Kubernetes and Docker set such
    /// variables themselves for a service that is named "anomaly".
    /// </summary>
    public static IEnumerable<string> UnknownVariables(IEnumerable<string> variables, IEnumerable<ISetting> settings)
    {
        var names = settings.Select(NameOf);
        var unknowns =
            variables.Where(variable => EnvironmentVariablePrefix.Includes(variable) && !names.Contains(variable));
        foreach (var unknown in unknowns.Order())
        {
            var guess = SpellingSuggester.Nearest(
                unknown[Prefix.Length..], names.Select(name => name[Prefix.Length..]));
            yield return $"{unknown} is not a setting, and is ignored"
                + (guess is null ? "" : $"; did you mean {Prefix}{guess}?");
        }
    }
}
