using System;
using System.Text;
using System.Text.RegularExpressions;

namespace Scan39
{

/// <summary>Options on their way into the library. Null leaves one as it is.</summary>
internal sealed class Settings : IDisposable
{
    internal Handle Handle { get; } =
        new Handle(Native.Produce(Native.scan39_settings_create), Native.scan39_settings_destroy);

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
