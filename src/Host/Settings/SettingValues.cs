using Anomaly.Host.Terminal;

namespace Anomaly.Host.Settings;

/// <summary>The settings of one run. Flags override environment variables, which override the YAML file.</summary>
internal sealed class SettingValues
{
    private readonly Dictionary<ISetting, object?> _values = [];
    private readonly Dictionary<string, string> _texts = [];
    private readonly List<string> _errors = [];
    private readonly List<string> _faultsInFiles = [];

    private SettingValues()
    {
    }

    /// <exception cref="CommandException">Lists all errors, not only the first.</exception>
    public static SettingValues Gather(
        IReadOnlyDictionary<ISetting, string[]> flags,
        IEnumerable<ISetting> settings,
        Func<string, string?> variable,
        Func<SettingValues, IEnumerable<string>>? check = null,
        IEnumerable<ISetting>? ofOtherCommands = null)
    {
        var values = new SettingValues();
        foreach (var setting in settings.Append(CommonSettings.Config))
        {
            var variableName = EnvironmentSettings.NameOf(setting);
            if (flags.TryGetValue(setting, out var texts))
            {
                values.Add(new GivenSetting(setting, texts, $"--{setting.Name}"));
            }
            else if (variable(variableName) is { Length: > 0 } text && !setting.IsForOtherCommand(text))
            {
                values.Add(new GivenSetting(setting, [text], variableName));
            }
        }

        var status = values._errors.Count > 0 ? ExitStatus.WrongUsage : ExitStatus.Failed;
        if (values.Get(CommonSettings.Config) is { } path)
        {
            YamlSettings.Read(path, settings, ofOtherCommands ?? [], values._errors).ForEach(values.Add);
        }

        values._errors.AddRange(values._faultsInFiles.Distinct());
        if (values._errors.Count == 0 && values.Get(CommonSettings.Config) is null)
        {
            status = ExitStatus.WrongUsage;
        }

        values._errors.AddRange(check?.Invoke(values) ?? []);
        return values._errors.Count == 0
            ? values
            : throw new CommandException(status, string.Join('\n', values._errors));
    }

    public T Get<T>(Setting<T> setting) => _values.TryGetValue(setting, out var value) ? (T)value! : setting.Fallback;

    /// <summary>A copy with some settings overridden by the program. Each text is parsed like a flag's value.</summary>
    public SettingValues With(params (ISetting Setting, string Text)[] chosen)
    {
        var values = new SettingValues();
        foreach (var (setting, text) in chosen)
        {
            values._values[setting] = setting.Parse([text]);
        }

        foreach (var (setting, value) in _values)
        {
            values._values.TryAdd(setting, value);
        }

        return values;
    }

    /// <summary>The setting's original text; empty if it was not given.</summary>
    public string TextOf(ISetting setting) => _texts.GetValueOrDefault(setting.Name, "");

    public IEnumerable<string> NamesThatDifferFrom(SettingValues other) => _texts.Keys
        .Union(other._texts.Keys)
        .Where(name => _texts.GetValueOrDefault(name) != other._texts.GetValueOrDefault(name));

    private void Add(GivenSetting given)
    {
        _texts.TryAdd(given.Setting.Name, string.Join(',', given.Texts));
        try
        {
            _values.TryAdd(given.Setting, given.Setting.Parse(given.Texts));
        }
        catch (FormatException invalid)
        {
            _errors.Add($"{given.Place}: {invalid.Message}");
        }
        catch (CommandException faultyFile)
        {
            _faultsInFiles.Add(faultyFile.Message);
        }
    }
}
