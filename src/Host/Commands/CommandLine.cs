using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Commands;

/// <summary>Parses the arguments and runs the command that they name.</summary>
internal static class CommandLine
{
    /// <summary>A command that waits for standard input cannot notice Ctrl-C, and is ended after this time.</summary>
    private static readonly TimeSpan GraceAfterInterrupt = TimeSpan.FromMilliseconds(500);

    public static async Task<int> RunAsync(string[] arguments, ProcessContext processContext)
    {
        var root = new Command("anomaly", "Finds and names floods, scans, flash crowds and outages in flow records.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        var commands = CommandList.ByName;
        var named = arguments is [var first, ..] ? commands.GetValueOrDefault(first)?.Invoke() : null;
        using var prepared = named?.Prepare();
        foreach (var name in named is null ? [.. commands.Keys] : arguments[..1])
        {
            root.Add(Bind(name, named ?? commands[name](), processContext));
        }

        // A file name may begin with "@", so turn off response files.
        var parser = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, parser);
        if (parsed.Errors.Count > 0)
        {
            return CommandErrorHandler.Report(UsageErrorOf(parsed), processContext);
        }

        var status = await InvokeAsync(parsed, named?.StopsByItself == true, processContext);
        return arguments.Length == 0 ? ExitStatus.WrongUsage : status;
    }

    private static async Task<int> InvokeAsync(ParseResult parsed, bool stopsByItself, ProcessContext processContext)
    {
        // Buffer the help text, because the library prints a stack trace if a write fails.
        using var help = new StringWriter();
        var status = await parsed.InvokeAsync(new InvocationConfiguration
        {
            Output = help,
            Error = processContext.Error,
            ProcessTerminationTimeout = stopsByItself ? null : GraceAfterInterrupt,
        });
        return help.ToString() is { Length: > 0 } text
            ? CommandErrorHandler.Catch(processContext, () => processContext.Output.Write(Encoding.UTF8.GetBytes(text)))
            : status;
    }

    private static CommandException UsageErrorOf(ParseResult parsed)
    {
        var isRoot = parsed.CommandResult == parsed.RootCommandResult;
        var causes = parsed.Errors.Select(error => DatabaseUrlMask.Apply(error.Message));
        if (isRoot && parsed.UnmatchedTokens is [var word, ..])
        {
            var names = string.Join(", ", CommandList.ByName.Keys);
            causes = [$"'{DatabaseUrlMask.Apply(word)}' is not a command; the commands are {names}"];
        }

        var flags = parsed.CommandResult.Command.Options.Select(option => option.Name).ToArray();
        var guesses = parsed.Tokens
            .Where(token => token.Value is ['-', '-', ..] && !flags.Contains(token.Value))
            .Select(token => SpellingSuggester.Nearest(token.Value.Split('=')[0], flags))
            .OfType<string>();
        causes = causes.Concat(guesses.Select(guess => $"did you mean {guess}?"));

        var hint = isRoot ? "see 'anomaly --help'" : $"see 'anomaly {parsed.CommandResult.Command.Name} --help'";
        return new CommandException(ExitStatus.WrongUsage, string.Join('\n', causes.Append(hint)));
    }

    private static Command Bind(string name, ICommand command, ProcessContext processContext)
    {
        var bound = new Command(name, $"{command.Description}\nExample: {command.Example}");
        var inputs = InputsArgument(command);
        if (command.TakesInputs)
        {
            bound.Add(inputs);
        }

        var options = command.Settings.Append(CommonSettings.Config).ToDictionary(setting => setting, OptionFor);
        foreach (var option in options.Values)
        {
            bound.Add(option);
        }

        bound.SetAction((parsed, cancellation) => Task.Factory.StartNew(
            () => CommandErrorHandler.Catch(processContext, () =>
            {
                SettingValues Read() => SettingValues.Gather(
                    FlagsOf(parsed, options),
                    command.Settings,
                    processContext.Variables.GetValueOrDefault,
                    command.Check,
                    CommandList.AllSettings);

                var variables = processContext.Variables.Keys;
                foreach (var unknown in EnvironmentSettings.UnknownVariables(variables, CommandList.AllSettings))
                {
                    processContext.Error.WriteLine($"anomaly: warning: {CommandErrorHandler.WithoutControls(unknown)}");
                }

                var paths = command.TakesInputs ? parsed.GetValue(inputs) ?? [] : [];
                command.Run(new Invocation(paths, Read(), processContext, Read, cancellation));
            }),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default));
        return bound;
    }

    private static Argument<string[]> InputsArgument(ICommand command)
    {
        var inputs = new Argument<string[]>(command.Inputs.Name)
        {
            Description = command.Inputs.Description,
            Arity = command.NeedsInputs ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore,
        };
        inputs.Validators.Add(result =>
        {
            // The parser treats every unknown token as an argument, including a misspelled flag.
            var flags = result.Tokens.Where(token => token.Value is ['-', _, ..] && !Path.Exists(token.Value));
            foreach (var token in flags)
            {
                result.AddError($"unknown option '{token.Value}'");
            }
        });
        return inputs;
    }

    private static Option OptionFor(ISetting setting) => setting.Placeholder is null
        ? new Option<bool>($"--{setting.Name}") { Description = setting.Description, Arity = ArgumentArity.Zero }
        : new Option<string[]>($"--{setting.Name}")
        {
            Description = setting.Description,
            HelpName = setting.Placeholder,
            Arity = ArgumentArity.OneOrMore,
        };

    private static Dictionary<ISetting, string[]> FlagsOf(ParseResult parsed, Dictionary<ISetting, Option> options) =>
        options
            .Where(each => parsed.GetResult(each.Value) is { Implicit: false })
            .ToDictionary(
                each => each.Key,
                each => each.Value is Option<string[]> values ? parsed.GetRequiredValue(values) : ["true"]);
}
