namespace Anomaly.Host.Settings;

/// <summary>Something that a flag, an environment variable or the YAML file can set, under one name.</summary>
internal interface ISetting
{
    string Name { get; }

    string Description { get; }

    /// <summary>What stands for the value in the help; null for a switch.</summary>
    string? Placeholder { get; }

    /// <summary>Whether a variable's or key's value is for another command's setting of the same name.</summary>
    bool IsForNamesake(string text);

    /// <param name="texts">A repeated flag and a YAML list give several.</param>
    /// <exception cref="FormatException">Says what is wrong and what would be right.</exception>
    object? Parse(IReadOnlyList<string> texts);
}

internal sealed class Setting<T>(
    string name, string? placeholder, string description, T fallback, Func<string, T> parse) : ISetting
{
    public string Name => name;

    public string Description => description;

    public string? Placeholder => placeholder;

    public T Fallback => fallback;

    /// <summary>A list's values add up. Of any other setting's, the last one counts.</summary>
    public bool IsList { get; init; }

    public Func<string, bool>? LeavesToNamesake { get; init; }

    public bool IsForNamesake(string text) => LeavesToNamesake?.Invoke(text) == true;

    public object? Parse(IReadOnlyList<string> texts) =>
        parse(IsList ? string.Join(',', texts) : texts is [.., var last] ? last.Trim() : "");
}
