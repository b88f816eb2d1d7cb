using System;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace Scan39
{

/// <summary>Options on their way into the library. Null leaves one as it is.</summary>
internal sealed class Settings : IDisposable
{
    internal Handle Handle { get; } =
        new Handle(Native.Produce(Native.scan39_settings_create), Native.scan39_settings_destroy);

    /// <summary>Makes a reader or a decoder. Errors and warnings name the options as C# does.</summary>
    internal static IntPtr Create(ReaderOptions options, Func<Handle, IntPtr> create, out OtherReaderCall other)
    {
        var call = other = options?.OtherReader == null ? null : new OtherReaderCall(options.OtherReader);
        using (var settings = new Settings())
        {
            try
            {
                options?.CopyTo(settings);
                Native.Call(error =>
                    Native.scan39_settings_set_other_reader(settings.Handle, call?.Function, IntPtr.Zero, error));
                var warning = new byte[Native.ErrorBytes];
                if (Native.scan39_reader_options_warning(Native.scan39_settings_reader(settings.Handle), warning))
                    Trace.TraceWarning(Respelt(Native.MessageIn(warning)));
                return create(settings.Handle);
            }
            catch (Scan39Exception error)
            {
                throw new Scan39Exception(error.Status, Respelt(error.Message));
            }
        }
    }

    internal static string PascalCase(string name) =>
        Regex.Replace(name, "(?:^|_)([a-z])", found => found.Groups[1].Value.ToUpperInvariant());

    /// <summary>An option stands first, after one of a few words, or has an underscore. Quoted text stays.</summary>
    private static string Respelt(string message) => Regex.Replace(
        message,
        @"'[^']*'|(?<=^|contradicts |needs |use )[a-z_]+|\b[a-z]+(_[a-z]+)+\b",
        found => typeof(StreamOptions).GetProperty(PascalCase(found.Value))?.Name ?? found.Value);

    internal void Set(string name, bool? value)
    {
        if (value != null) Native.Call(error => Native.scan39_settings_set_bool(Handle, name, value.Value, error));
    }

    internal void Set(string name, double? value)
    {
        if (value != null) Native.Call(error => Native.scan39_settings_set_number(Handle, name, value.Value, error));
    }

    internal void Set(string name, string value)
    {
        if (value == null) return;
        byte[] bytes = Encoding.UTF8.GetBytes(value);
        Native.Call(error => Native.scan39_settings_set_text(Handle, name, bytes, (UIntPtr)bytes.Length, error));
    }

    internal void Set(string name, Enum value)
    {
        if (value != null) Set(name, Regex.Replace(value.ToString(), @"\B[A-Z]", "_$0").ToLowerInvariant());
    }

    internal void Set(string name, Rect? value)
    {
        if (value == null) return;
        Native.Call(error => Native.scan39_settings_set_rect(Handle, name, new[] { value.Value }, error));
    }

    public void Dispose() => Handle.Dispose();
}

}
