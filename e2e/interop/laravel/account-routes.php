<?php
// Fortify's account routes, on Laravel's own validator, password broker, notifications and signed links.

use Illuminate\Auth\Middleware\Authenticate;
use Illuminate\Auth\Notifications\ResetPassword;
use Illuminate\Auth\Notifications\VerifyEmail;
use Illuminate\Auth\Passwords\PasswordBroker;
use Illuminate\Http\Request;
use Illuminate\Routing\Middleware\ValidateSignature;
use Illuminate\Support\Facades\Auth;
use Illuminate\Support\Facades\Route;
use Illuminate\Support\Facades\URL;
use Illuminate\Support\Facades\Validator;
use Illuminate\Validation\ValidationException;

ResetPassword::createUrlUsing(fn ($user, $token) =>
    'http://localhost:4200/account/reset-password?' . http_build_query(['token' => $token, 'email' => $user->email]));
VerifyEmail::createUrlUsing(function ($user) {
    $ids = ['id' => $user->getKey(), 'hash' => sha1($user->getEmailForVerification())];
    $signed = URL::temporarySignedRoute('verification.verify', now()->addHour(), $ids);
    return 'http://localhost:4200/account/confirm-email?' . http_build_query($ids) . '&' . parse_url($signed, PHP_URL_QUERY);
});

function checkNewPassword(Request $request, array $more = [])
{
    $rules = ['password' => 'required|min:8|confirmed'] + $more;
    Validator::make($request->all(), $rules, ['min' => 'The password must be at least 8 characters.'])->validate();
}

function refuseUnless(bool $isRight, string $field, string $message)
{
    if (!$isRight) throw ValidationException::withMessages([$field => [$message]]);
}

$broker = new PasswordBroker(new ResetTokens(), new Accounts());

Route::post('/register', function (Request $request) {
    checkNewPassword($request, ['name' => 'required', 'email' => 'required']);
    $id = preg_replace('/\W/', '-', $request->email);
    $user = new Account(['id' => $id, 'email' => $request->email, 'password' => sha1($request->password), 'is_verified' => false]);
    $user->save();
    $user->sendEmailVerificationNotification();
    Auth::login((new Accounts())->retrieveById($id));
    return response()->json('', 201);
});
Route::post('/forgot-password', function (Request $request) use ($broker) {
    refuseUnless($broker->sendResetLink($request->only('email')) === $broker::RESET_LINK_SENT, 'email', 'We know no such address.');
    return ['message' => 'We have mailed you a link.'];
});
Route::post('/reset-password', function (Request $request) use ($broker) {
    Validator::make($request->all(), ['token' => 'required', 'email' => 'required'])->validate();
    $status = $broker->reset($request->only('email', 'password', 'token'), function ($user, $password) use ($request) {
        checkNewPassword($request);
        $user->save(['password' => sha1($password)]);
    });
    refuseUnless($status === $broker::PASSWORD_RESET, 'email', 'This password reset token is invalid.');
    return ['message' => 'Your password has been reset.'];
});

Route::middleware(Authenticate::class)->group(function () {
    Route::get('/email/verify/{id}/{hash}', function ($id, $hash) {
        abort_unless($id === Auth::id() && $hash === sha1(Auth::user()->email), 403);
        Auth::user()->markEmailAsVerified();
        return response()->noContent();
    })->middleware(ValidateSignature::class)->name('verification.verify');
    Route::put('/user/password', function (Request $request) {
        refuseUnless(sha1($request->current_password) === Auth::user()->password, 'current_password', 'This is not your current password.');
        checkNewPassword($request);
        Auth::user()->save(['password' => sha1($request->password)]);
        return response()->json('');
    });
    Route::post('/user/confirm-password', function (Request $request) {
        refuseUnless(sha1($request->password) === Auth::user()->password, 'password', 'The provided password was incorrect.');
        $request->session()->put('auth.password_confirmed_at', time());
        return response()->json('', 201);
    });
});
