// The C API of scan39/scan39.h, version 1.2. A struct that the library fills may be longer than its mirror here.

using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Scan39
{

/// <summary>Bad input, with a message that names the cause. Finding no symbol is not an error.</summary>
public sealed class Scan39Exception : Exception
{
    internal Scan39Exception(Status status, string message) : base(message) { Status = status; }

    public Status Status { get; }
}

public enum Status { Ok, InvalidArgument, LimitExceeded, Io, OutOfMemory, Internal }

/// <summary>It keeps a call and Dispose() apart, and destroys what was never disposed of.</summary>
internal sealed class Handle : SafeHandle
{
    private readonly Action<IntPtr> destroy;

    internal Handle(IntPtr address, Action<IntPtr> destroy) : base(IntPtr.Zero, true)
    {
        this.destroy = destroy;
        SetHandle(address);
    }

    public override bool IsInvalid => handle == IntPtr.Zero;

    protected override bool ReleaseHandle()
    {
        destroy(handle);
        return true;
    }
}

#pragma warning disable 649  // The library fills the fields.
internal static class Native
{
    private const string Library = "scan39-c";
    private const CallingConvention C = CallingConvention.Cdecl;
    internal const int ErrorBytes = 512;

    internal delegate Status Producer(out IntPtr result, byte[] error);

    internal static void Call(Func<byte[], Status> call)
    {
        var error = new byte[ErrorBytes];
        Status status = call(error);
        if (status != Status.Ok) throw new Scan39Exception(status, MessageIn(error));
    }

    internal static string MessageIn(byte[] error) => Encoding.UTF8.GetString(error, 0, Array.IndexOf(error, (byte)0));

    internal static IntPtr Produce(Producer call)
    {
        IntPtr result = IntPtr.Zero;
        Call(error => call(out result, error));
        return result;
    }

    /// <summary>Converts what the call gives, and frees it.</summary>
    internal static TValue Take<TValue>(Producer call, Func<IntPtr, TValue> convert)
    {
        IntPtr result = Produce(call);
        try { return result == IntPtr.Zero ? default(TValue) : convert(result); }
        finally { scan39_free(result); }
    }

    internal static TStruct At<TStruct>(IntPtr address) => Marshal.PtrToStructure<TStruct>(address);

    internal struct Text
    {
        internal IntPtr Data;
        internal UIntPtr Size;

        public override string ToString()
        {
            var bytes = new byte[(int)Size];
            Marshal.Copy(Data, bytes, 0, bytes.Length);
            return Encoding.UTF8.GetString(bytes);
        }
    }

    /// <summary>An array of pointers, and its length.</summary>
    internal struct List
    {
        internal IntPtr Items;
        internal UIntPtr Count;

        internal TValue[] Select<TValue>(Func<IntPtr, TValue> convert)
        {
            var values = new TValue[(int)Count];
            for (int i = 0; i < values.Length; ++i) values[i] = convert(Marshal.ReadIntPtr(Items, i * IntPtr.Size));
            return values;
        }
    }

    internal struct Corners
    {
        internal Point First, Second, Third, Fourth;

        internal Point[] ToArray() => new[] { First, Second, Third, Fourth };
    }

    internal struct FrameView
    {
        internal UIntPtr StructSize;
        internal IntPtr Data;
        internal UIntPtr Size;
        internal int Width, Height, Format, RowStride;
        internal IntPtr Roi;
        internal ulong Token;
    }

    internal struct Field
    {
        internal Text Name, Value;
    }

    internal struct Symbol
    {
        internal Text Text, Raw, SymbologyId;
        internal float Confidence;
        internal int ControlFunction;
        internal Corners Corners;
        internal List Fields;
        internal Point Centre;
        internal float Angle, ElementSize;
    }

    internal struct UnreadLabel
    {
        internal Hint Hint;
        internal Corners Corners;
        internal Text Text, Rule;
    }

    internal struct OtherSymbol
    {
        internal IntPtr Text;
        internal UIntPtr Capacity, Size;
        internal byte Id0, Id1, Id2, Id3;
    }

    [UnmanagedFunctionPointer(C)]
    [return: MarshalAs(UnmanagedType.U1)]
    internal delegate bool OtherReader(ref FrameView crop, ref OtherSymbol found, IntPtr userData);

    internal struct Event
    {
        internal EventKind Kind;
        internal Hint Hint;
        internal IntPtr Symbol;
        internal long Frame, Timestamp, LabelId;
        internal Text Rule;
    }

    internal struct CycleResult
    {
        internal ulong Token;
        internal List Messages;
        internal IntPtr NoRead;
        internal long Frames;
        internal CycleEnd End;
    }

    internal struct Label
    {
        internal long Id;
        internal LabelState State;
        internal Hint Hint;
        internal Corners Corners;
        internal Point Velocity;
        internal Text Text;
    }

    internal struct StreamResult
    {
        internal long Frame, Timestamp;
        internal List Events, Labels;
        internal IntPtr Trace;
        internal int Width, Height;
        internal ulong Token;
        internal IntPtr Cycle;
        internal byte Paused, Skipped;
    }

    [DllImport(Library, CallingConvention = C)]
    internal static extern void scan39_free(IntPtr result);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_parse_pixel_format(string name, out int format, [Out] byte[] error);

    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_settings_create(out IntPtr settings, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern void scan39_settings_destroy(IntPtr settings);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_settings_set_bool(
        Handle settings, string name, [MarshalAs(UnmanagedType.U1)] bool value, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_settings_set_number(
        Handle settings, string name, double value, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_settings_set_text(
        Handle settings, string name, byte[] text, UIntPtr size, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_settings_set_rect(
        Handle settings, string name, Rect[] rectOrNull, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_settings_set_other_reader(
        Handle settings, OtherReader otherReader, IntPtr userData, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    [return: MarshalAs(UnmanagedType.U1)]
    internal static extern bool scan39_reader_options_warning(IntPtr options, [Out] byte[] warning);
    [DllImport(Library, CallingConvention = C)]
    internal static extern IntPtr scan39_settings_reader(Handle settings);
    [DllImport(Library, CallingConvention = C)]
    internal static extern IntPtr scan39_settings_stream(Handle settings);

    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_reader_create(IntPtr options, out IntPtr reader, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern void scan39_reader_destroy(IntPtr reader);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_reader_read(
        Handle reader, ref FrameView frame, out IntPtr symbols, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_reader_unread(Handle reader, out IntPtr labels, [Out] byte[] error);

    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_create(
        IntPtr options, out IntPtr decoder, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern void scan39_stream_decoder_destroy(IntPtr decoder);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_push(
        Handle decoder, ref FrameView frame, long nanoseconds, out IntPtr result, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_finish(
        Handle decoder, out IntPtr result, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_trigger(
        Handle decoder, ulong token, out IntPtr result, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_end_cycle(
        Handle decoder, out IntPtr result, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_pause(Handle decoder, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_resume(Handle decoder, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_reset(Handle decoder, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_append_buffer(
        Handle decoder, out IntPtr text, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_flush_append(
        Handle decoder, out IntPtr streamEvent, [Out] byte[] error);
    [DllImport(Library, CallingConvention = C)]
    internal static extern Status scan39_stream_decoder_clear_append(Handle decoder, [Out] byte[] error);
}

}
