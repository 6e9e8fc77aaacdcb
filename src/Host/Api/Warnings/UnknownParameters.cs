using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Api.Warnings;

/// <summary>Finds the query parameters of a request that its route's handler does not declare.</summary>
internal static class UnknownParameters
{
    private const int MaxNamed = 10;
    private const int MaxNameLength = 64;

    /// <returns>Sentences in ASCII, so that they are valid in a header too.</returns>
    public static string[] WarningsOf(HttpContext context)
    {
        if (!context.Request.QueryString.HasValue || context.GetEndpoint() is not RouteEndpoint route)
        {
            return [];
        }

        var known = QueryNamesOf(route);
        var unknown = context.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).ToList();
        var warnings = unknown.Take(MaxNamed).Select(name => WarningOf(name, known));
        return unknown.Count > MaxNamed
            ? [.. warnings, $"Further unknown parameters were ignored: {unknown.Count - MaxNamed}."]
            : [.. warnings];
    }

    private static string[] QueryNamesOf(RouteEndpoint route) =>
    [
        .. route.Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
            .Select(parameter => QueryNameOf(parameter, route))
            .OfType<string>(),
    ];

    /// <summary>As ASP.NET binds: a simple value comes from the query, unless the path has one of that name.</summary>
    private static string? QueryNameOf(IParameterBindingMetadata parameter, RouteEndpoint route)
    {
        var attributes = parameter.ParameterInfo.GetCustomAttributes(inherit: true);
        if (attributes.OfType<IFromQueryMetadata>().FirstOrDefault() is { } declared)
        {
            return declared.Name ?? parameter.Name;
        }

        var type = parameter.ParameterInfo.ParameterType;
        var isSimple = parameter.HasTryParse || type == typeof(string) || type == typeof(string[]);
        return isSimple && route.RoutePattern.GetParameter(parameter.Name) is null ? parameter.Name : null;
    }

    private static string WarningOf(string name, string[] known)
    {
        var shortened = name.Length > MaxNameLength ? name[..MaxNameLength] + "..." : name;
        var warning = $"The parameter '{Uri.EscapeDataString(shortened)}' is unknown and was ignored";
        if (SpellingSuggester.Nearest(shortened, known) is { } guess)
        {
            return $"{warning}; did you mean '{guess}'?";
        }

        return $"{warning}; this route takes {(known.Length == 0 ? "none" : string.Join(", ", known))}.";
    }
}
