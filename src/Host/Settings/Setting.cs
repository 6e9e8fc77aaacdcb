namespace Anomaly.Host.Settings;

/// <summary>Something that a flag, an environment variable or the YAML file can set, under one name.</summary>
internal interface ISetting
{
    string Name { get; }

    string Description { get; }

    /// <summary>The placeholder for the value in the help, such as FILE; null for a switch.</summary>
    string? Placeholder { get; }

    /// <summary>Whether its value has several items, so that the YAML file may give a list.</summary>
    bool TakesList { get; }

    /// <summary>
    /// Whether this environment or YAML value is meant for another command's setting of the same name.
    /// </summary>
    bool IsForOtherCommand(string text);

    /// <param name="texts">Several values if the flag is repeated.</param>
    /// <exception cref="FormatException">A value is invalid; the message says what is expected.</exception>
    object? Parse(IReadOnlyList<string> texts);
}

internal sealed class Setting<T>(
    string name, string? placeholder, string description, T fallback, Func<string, T> parse) : ISetting
{
    public string Name => name;

    public string Description => description;

    public string? Placeholder => placeholder;

    public T Fallback => fallback;

    /// <summary>If true, the values of a repeated flag are combined. Otherwise the last one wins.</summary>
    public bool IsList { get; init; }

    /// <summary>Set it for a value with several items whose flag is not repeatable.</summary>
    public bool TakesList { get => field || IsList; init; }

    public Func<string, bool>? LeavesToOtherCommand { get; init; }

    public bool IsForOtherCommand(string text) => LeavesToOtherCommand?.Invoke(text) == true;

    public object? Parse(IReadOnlyList<string> texts) =>
        parse(IsList ? string.Join(',', texts) : texts is [.., var last] ? last.Trim() : "");
}
